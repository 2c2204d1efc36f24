-- SPDX-License-Identifier: GPL-2.0-only
-- A session with a cursor open on a sorted report of pgbench's accounts.
SELECT count(*) FROM information_schema.columns;
BEGIN;
DECLARE report CURSOR FOR SELECT aid, gen_random_uuid(), round(exp(7 * random())::numeric, 2) AS owed,
	now() - aid * interval '47 s' FROM pgbench_accounts WHERE random() < 0.3 ORDER BY owed;
FETCH 1 FROM report;
\echo ready
