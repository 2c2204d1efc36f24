# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # start.sh sets the divisor
# Databases and caches. Servers listen on a unix socket only.

# run_redis [ROUNDS]
run_redis()
{
	bare redis-server --port 0 --unixsocket /tmp/socket --save '' &
	await_socket /tmp/socket
	perl /recipe/redis-commands.pl "${1:-30000}" | redis-cli -s /tmp/socket --pipe
	ready
}

run_sqlite()
{
	divided_lines /usr/share/dictd/foldoc.dict.dz >foldoc
	{
		echo ".parameter set @divisor $divisor"
		cat /recipe/inventory.sql
		read -r
	} | bare sqlite3 -bail
}

run_memcached()
{
	bare memcached --unix-socket=/tmp/socket --memory-limit=256 &
	await_socket /tmp/socket
	perl /recipe/fill-memcached.pl /tmp/socket "$divisor"
	ready
}

postgres=(/usr/lib/postgresql/*/bin)

start_postgres()
{
	bare "${postgres[0]}/initdb" --no-sync --encoding=UTF8 --no-locale data
	bare "${postgres[0]}/postgres" -D data -k /tmp -c listen_addresses= -c work_mem=32MB &
	until "${postgres[0]}/pg_isready" -h /tmp; do
		kill -0 $!
		sleep 0.2
	done
}

run_postgres()
{
	start_postgres
	"${postgres[0]}/pgbench" -h /tmp --initialize --quiet postgres
	"${postgres[0]}/pgbench" -h /tmp --transactions=3000 postgres
	cat /recipe/warehouse.sql - | "${postgres[0]}/psql" -h /tmp -v ON_ERROR_STOP=1 postgres
}

run_mariadb()
{
	mkdir data
	divided_lines /usr/share/dictd/jargon.dict.dz >jargon
	bare /usr/sbin/mariadbd --no-defaults --datadir=/tmp/data --socket=/tmp/socket \
		--skip-networking --skip-grant-tables &
	await_socket /tmp/socket
	mariadb --no-defaults --socket=/tmp/socket --init-command="SET @divisor = $divisor" \
		</recipe/forum.sql
	ready
}
