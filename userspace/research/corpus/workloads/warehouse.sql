-- SPDX-License-Identifier: GPL-2.0-only
-- A warehouse: vendors, shipments with JSON, text search, and an open cursor.
CREATE TABLE vendors(registry text, code text, name text, address text);
COPY vendors FROM '/usr/share/ieee-data/oui.csv' CSV HEADER;
ALTER TABLE vendors ADD id serial PRIMARY KEY, ADD terms tsvector
	GENERATED ALWAYS AS (to_tsvector('english', name)) STORED;
CREATE INDEX ON vendors USING gin(terms);
CREATE INDEX ON vendors(name);
CREATE TABLE shipments AS SELECT n::bigint AS id, gen_random_uuid() AS tracking,
	(32000 * random() ^ 3)::int AS vendor, now() - n * interval '47 s' AS sent,
	round(exp(7 * random())::numeric, 2) AS value, random() * 40 AS weight,
	jsonb_build_object('boxes', 1 + n % 7, 'express', random() < 0.2) AS details
	FROM generate_series(1, 80000) n;
CREATE INDEX ON shipments(vendor, sent);
ANALYZE;
BEGIN;
DECLARE report CURSOR FOR SELECT name, sent, sum(value) OVER (PARTITION BY name ORDER BY sent)
	FROM shipments JOIN vendors ON vendor = vendors.id;
FETCH 1 FROM report;
\echo ready
