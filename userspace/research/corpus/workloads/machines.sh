# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034,SC2154 # the workloads share their variables
# Whole machines: several programs at once, each with little enough work that the
# machine fits a small guest.

# start COMMAND...: leave a workload running once it is ready.
start()
{
	local log

	log=$(mktemp)
	"$@" <&3 &>"$log" &
	until grep -qax ready "$log"; do
		kill -0 $! || { cat "$log" && false; }
		sleep 0.2
	done
}

# open_window PROGRAM ARGUMENT...
open_window()
{
	bare "$1" --display "$DISPLAY" "${@:2}" &
	await_window "$1"
}

# The X server and the window manager belong to the held-out desktop.
run_machines_desktop()
{
	start_desktop
	tint2 &
	head -n 3000 /usr/share/ieee-data/oui.csv >vendors.csv
	zcat /usr/share/debian-reference/debian-reference.en.txt.gz | sed -n 1,2500p >reference.txt
	open_window gnumeric --no-splash vendors.csv
	press Next Next Next
	open_window abiword reference.txt
	press Next Next Next
	open_window geany --config=/tmp/geany --no-terminal /usr/share/debian-reference/ch0[1-6].en.html
	open_window gpicview /usr/share/backgrounds/[A-C]*.jpg
	ready
}

run_machines_held_out_desktop()
{
	start_desktop
	pdf_viewer /usr/share/doc/asymptote/asy-latex.pdf
	await_window evince
	libreoffice --writer /usr/share/doc/debian-policy/copyright
	await_window Writer
	ready
}

# Firefox's main process, which alone has 180 MiB, is left out.
run_machines_browser()
{
	local pages=(/usr/share/doc/python3/html/{library/{re,json},tutorial/classes}.html)

	write_tabs "${pages[0]}"
	firefox file:///tmp/tabs.html "${pages[@]:1}"
}

# Without a window, Chromium takes one address and lets that page open the others.
run_machines_held_out_browser()
{
	write_tabs /usr/share/debian-reference/ch01.ja.html
	printf '<script>open("file://%s", "", "noopener")</script>\n' \
		/usr/share/doc/postgresql-doc-*/html/{functions-json,sql-createtable}.html >>tabs.html
	chromium --disable-popup-blocking --renderer-process-limit=1 --in-process-gpu file:///tmp/tabs.html
}

# Each of the web service's workers has its own session with the database.
run_machines_server()
{
	start run_redis 5000
	start_postgres
	"${postgres[0]}/pgbench" -h /tmp --initialize --quiet postgres
	for _ in 1 2 3; do
		start postgres_session
	done
	bare python3 /recipe/search_workers.py
}

postgres_session()
{
	cat /recipe/accounts.sql - | "${postgres[0]}/psql" -h /tmp -v ON_ERROR_STOP=1 postgres
}

run_machines_held_out_server()
{
	divisor=4 start run_mariadb
	bare ruby /recipe/dictionary-workers.rb
}

# compile BYTES COMMAND...: catch a compiler once it has written so much.
compile()
{
	bare "${@:2}" | hold_output "$1"
}

run_machines_build()
{
	echo '#include <map>
		template class std::map<long, std::map<int, double>>;' >map.cc
	cat /usr/share/cargo/registry/regex-syntax-*/src/{utf8,either,unicode_tables/script}.rs >ranges.rs
	start compile 20000 /usr/bin/g++ -O2 -g -S -o - map.cc
	start compile 20000 /usr/bin/rustc --crate-type=lib --edition=2018 --cap-lints=allow \
		--emit=mir=/dev/fd/1 ranges.rs
	ready
}

run_machines_held_out_build()
{
	start compile 100000 /usr/bin/clang++ -std=c++17 -g -S -o - /recipe/simulation.cc
	start compile 200000 /usr/lib/go/pkg/tool/*/compile -p go/parser -S -o parser.o \
		/usr/lib/go/src/go/parser/{interface,parser,resolver}.go
	ready
}
