# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154 # start.sh sets the divisor
# Browsers and editors.

# Write a page that shows the given local files, and says so once it has.
write_tabs()
{
	{
		echo '<script>onload = () => setTimeout(() => console.log("all shown"), 4000)</script>'
		printf '<iframe width="600" height="300" src="file://%s"></iframe>\n' "$@"
	} >tabs.html
}

# firefox ADDRESS...
firefox()
{
	mkdir profile
	printf 'user_pref("%s", %s);\n' devtools.console.stdout.content true \
		network.captive-portal-service.enabled false \
		network.connectivity-service.enabled false network.dns.disabled true \
		datareporting.policy.dataSubmissionEnabled false >profile/user.js
	bare /usr/lib/firefox-esr/firefox-esr --headless --offline --profile profile \
		"$@" 2>&1 | ready_after 'all shown'
}

run_firefox()
{
	write_tabs /usr/share/doc/python3/html/{library/{os,re,stdtypes,asyncio*},tutorial/c*}.html
	firefox file:///tmp/tabs.html
}

# chromium ARGUMENT...
chromium()
{
	bare /usr/lib/chromium/chromium --headless --no-sandbox --disable-gpu --no-first-run \
		--disable-background-networking --disable-component-update --disable-sync \
		--host-resolver-rules='MAP * ~NOTFOUND' --allow-file-access-from-files \
		--user-data-dir=/tmp/profile --enable-logging=stderr --remote-debugging-pipe \
		"$@" 2>&1 4>/dev/null | ready_after 'all shown'
}

run_chromium()
{
	write_tabs /usr/share/doc/postgresql-doc-*/html/{functions-[a-j]*,sql-create[a-f]*}.html \
		/usr/share/debian-reference/ch0[12].*.html
	echo '<script src="file:///recipe/spreadsheet.js"></script>' >>tabs.html
	chromium file:///tmp/tabs.html
}

run_vim()
{
	bare vim.basic -Nnes -u NONE -i NONE -S /recipe/session.vim \
		/usr/include/c++/*/bits/stl_*.h /usr/lib/python3*/[a-m]*.py /usr/share/vim/vim*/doc/[a-e]*.txt
}

run_emacs()
{
	bare emacs-nox --batch --quick --eval "(setq divisor $divisor)" --load /recipe/session.el
}
