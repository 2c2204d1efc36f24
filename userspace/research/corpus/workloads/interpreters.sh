# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # start.sh sets the divisor
# Interpreters, JITs and garbage-collected runtimes.

run_python()
{
	bare python3 /recipe/docs_indexer.py
}

run_perl()
{
	bare perl /recipe/pod-library.pl "$divisor"
}

run_ruby()
{
	bare ruby /recipe/rdoc-site.rb "$divisor"
}

run_node()
{
	bare node /recipe/code-search.js
}

run_java()
{
	bare /usr/lib/jvm/default-java/bin/java -Xmx512m /recipe/Catalogue.java
}

run_php()
{
	bare /usr/bin/php[0-9]* -n -d memory_limit=1G -d extension=dom /recipe/wiki.php
}

run_lua()
{
	bare lua5.4 /recipe/game.lua
}

run_luajit()
{
	zcat /usr/share/dictd/jargon.dict.dz >jargon
	bare luajit /recipe/gateway.lua
}

run_tcl()
{
	bare tclsh8.6 /recipe/reports.tcl "$divisor"
}

run_sbcl()
{
	bare sbcl --script /recipe/reasoner.lisp
}

run_erlang()
{
	bare /usr/bin/erl -noinput -eval \
		'{ok, M, B} = compile:file("/recipe/chat.erl", [binary]), code:load_binary(M, "", B), M:main().'
}

run_clojure()
{
	bare /usr/lib/jvm/default-java/bin/java -Xmx256m -XX:+UseSerialGC \
		-cp /usr/share/java/clojure-1.11.jar clojure.main /recipe/devices.clj
}

run_hugo()
{
	local file page=0

	mkdir -p content layouts/_default
	echo 'title = "Notes"' >config.toml
	echo '<h1>{{ .Title }}</h1>{{ .TableOfContents }}{{ .Summary }}{{ .Content }}' \
		>layouts/_default/single.html
	echo '{{ range .Pages }}<a href="{{ .Permalink }}">{{ .Title }}</a>{{ end }}' \
		>layouts/_default/list.html
	for file in /usr/share/doc/python3/html/_sources/**/*.txt; do
		{
			printf -- '---\ntitle: %s\ntags: [t%d]\n---\n' "${file##*/}" $((page % 37))
			sed 's/{{//g' "$file"
		} >"content/$((page++)).md"
	done
	bare hugo --watch --renderToMemory 2>&1 | ready_after 'Watching for changes'
}
