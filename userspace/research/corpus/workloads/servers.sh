# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # start.sh sets the divisor
# Databases and caches. Servers listen on a unix socket only.

run_redis()
{
	bare redis-server --port 0 --unixsocket /tmp/socket --save '' &
	await_socket /tmp/socket
	perl /recipe/redis-commands.pl 30000 | redis-cli -s /tmp/socket --pipe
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

run_postgres()
{
	local bin=(/usr/lib/postgresql/*/bin)

	bare "${bin[0]}/initdb" --no-sync --encoding=UTF8 --no-locale data
	bare "${bin[0]}/postgres" -D data -k /tmp -c listen_addresses= -c work_mem=32MB &
	until "${bin[0]}/pg_isready" -h /tmp; do
		kill -0 $!
		sleep 0.2
	done
	"${bin[0]}/pgbench" -h /tmp --initialize --quiet postgres
	"${bin[0]}/pgbench" -h /tmp --transactions=3000 postgres
	cat /recipe/warehouse.sql - | "${bin[0]}/psql" -h /tmp -v ON_ERROR_STOP=1 postgres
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
