-- SPDX-License-Identifier: GPL-2.0-only
-- A job for SQLite: load a shop's orders into memory, index them, and report on
-- them. Multiplying by large primes stands in for chance, the same in every run.
PRAGMA temp_store = MEMORY;

CREATE TABLE customer(id INTEGER PRIMARY KEY, name TEXT, mail TEXT, region INTEGER);
INSERT INTO customer
SELECT value, printf('Customer %x', value * 2654435761 % 1000003),
	printf('buyer%d@shop%d.example', value, value * 40503 % 97), value * 7919 % 23
FROM generate_series(1, 20000);

CREATE TABLE sale(id INTEGER PRIMARY KEY, customer INTEGER, day TEXT, product TEXT,
	quantity INTEGER, cents INTEGER, state TEXT);
INSERT INTO sale
SELECT value, 1 + value * value % 1000003 % 20000, date('2020-01-01', (value / 150) || ' days'),
	printf('Article %04d, size %d', value * value % 999983 % 3000, 36 + value * 31 % 11),
	1 + value * value % 7919 % 5, 199 + 100 * (value * value % 104729 % 80),
	CASE value * value % 15485863 % 20 WHEN 0 THEN 'returned' WHEN 1 THEN 'awaiting payment'
		ELSE 'delivered to the address on file' END
FROM generate_series(1, 200000);
CREATE INDEX sale_day ON sale(day);

SELECT region, substr(day, 1, 4) AS year, count(*), sum(quantity * cents)
FROM sale JOIN customer ON customer.id = sale.customer
WHERE state != 'returned' GROUP BY region, year ORDER BY region, year;

SELECT product, sum(quantity) AS sold FROM sale WHERE day >= '2023-01-01'
GROUP BY product ORDER BY sold DESC, product LIMIT 20;
