-- SPDX-License-Identifier: GPL-2.0-only
-- A forum in InnoDB: members, posts and votes.
CREATE DATABASE forum;
USE forum;
CREATE TABLE text_lines(id INT AUTO_INCREMENT PRIMARY KEY, line TEXT);
LOAD DATA INFILE '/tmp/jargon' IGNORE INTO TABLE text_lines FIELDS TERMINATED BY '\0' ESCAPED BY '' (line);
CREATE TABLE members(id INT PRIMARY KEY, name VARCHAR(40), email VARCHAR(80), secret CHAR(40),
	joined DATETIME, karma INT, KEY(email));
INSERT INTO members SELECT id, word, CONCAT(word, id, '@example.org'), SHA1(id),
	FROM_UNIXTIME(1500000000 + id * 5000 + RAND(1) * 5000), EXP(RAND(2) * 8)
	FROM (SELECT id, LEFT(REGEXP_SUBSTR(line, '[a-z]{5,}'), 30) word FROM text_lines) words WHERE word != '';
CREATE TABLE posts(id BIGINT AUTO_INCREMENT PRIMARY KEY, member INT, posted TIMESTAMP,
	state ENUM('open', 'closed'), body TEXT, KEY(member), FULLTEXT(body));
INSERT INTO posts SELECT NULL, POW(RAND(3), 2) * 30000, FROM_UNIXTIME(1600000000 + MIN(id) * 900),
	1 + (RAND(4) < 0.1), GROUP_CONCAT(TRIM(line) SEPARATOR ' ') FROM text_lines GROUP BY id DIV 6;
CREATE TABLE votes(id INT PRIMARY KEY, post BIGINT, member INT, score TINYINT, tip DECIMAL(8, 2), KEY(post, member));
INSERT INTO votes SELECT seq, seq / 25 * RAND(5), RAND(6) * 30000, RAND(7) * 5, IF(RAND(8) < 0.1, RAND(9) * 20, 0)
	FROM seq_1_to_150000 WHERE seq <= 150000 / @divisor;
UPDATE members SET karma = karma + 1 WHERE id % 7 = 0;
SELECT name, SUM(score) total FROM votes JOIN members ON member = members.id GROUP BY name ORDER BY total DESC LIMIT 3;
