-- SPDX-License-Identifier: GPL-2.0-only
-- An application's in-memory database: articles, devices and an event log.
CREATE TABLE lines(line TEXT);
.mode ascii
.separator "\037" "\n"
.import /usr/share/misc/pci.ids lines
CREATE TABLE devices(id INTEGER PRIMARY KEY, code TEXT, name TEXT, price REAL);
INSERT INTO devices SELECT rowid, substr(ltrim(line, char(9)), 1, 4),
	substr(line, instr(line, '  ') + 2), abs(random() % 90000) / 100.0
	FROM lines WHERE line NOT LIKE '#%';
CREATE INDEX devices_by_name ON devices(name);
DELETE FROM lines;
.import foldoc lines
CREATE VIRTUAL TABLE articles USING fts5(body);
INSERT INTO articles SELECT group_concat(trim(line), ' ') FROM lines GROUP BY rowid / 9;
DROP TABLE lines;
CREATE TABLE events(id INTEGER PRIMARY KEY, at TEXT, device INT, state TEXT, millis INT, load REAL);
INSERT INTO events SELECT value, datetime(1700000000 + value * 17 + random() % 9, 'unixepoch'),
	abs(random() % 35000), CASE abs(random() % 9) WHEN 0 THEN 'failed' WHEN 1 THEN 'queued' ELSE 'done' END,
	abs(random() % 40) * abs(random() % 90), abs(random() % 1000) / 250.0
	FROM generate_series(1, 120000 / @divisor);
CREATE INDEX events_by_device ON events(device, at);
CREATE TABLE totals AS SELECT name, count(*), avg(millis) FROM events JOIN devices ON device = devices.id GROUP BY name;
.shell echo ready
