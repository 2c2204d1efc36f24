# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Programs with windows, on an X server that draws into memory.

photos=/usr/share/backgrounds/mate/nature

start_desktop()
{
	# For xdotool and the window manager. The others are told on their command lines.
	export DISPLAY=:0
	bare Xvfb "$DISPLAY" -screen 0 1600x1000x24 -nolisten tcp -noreset &
	await_socket /tmp/.X11-unix/X0
	openbox &
}

# await_window PATTERN: until one has such a title or class, and has been drawn.
await_window()
{
	xdotool search --sync --onlyvisible "$1" &>/dev/null
	await_idle
}

# Until no other thread of the sandbox has been seen running for two seconds.
await_idle()
{
	local quiet=0 threads

	while ((quiet++ < 10)); do
		sleep 0.2
		threads=(/proc/[0-9]*/task/*/stat)
		# This shell is busy starting grep.
		! grep -qsP '\((?!bash).*\) [RD] ' "${threads[@]}" || quiet=0
	done
}

# press KEY...: in the window that has the focus.
press()
{
	xdotool key --delay 200 "$@"
	await_idle
}

# Twenty pages, so that they are laid out and drawn.
leaf_through()
{
	press Next{,,,}{,,,,}
}

libreoffice()
{
	bare /usr/lib/libreoffice/program/soffice --display "$DISPLAY" --norestore --nologo "$@" &
}

run_writer()
{
	start_desktop
	zcat /usr/share/doc/debian-policy/policy.txt.gz >policy.txt
	libreoffice --writer policy.txt
	await_window 'Writer'
	press Escape ctrl+End ctrl+Home
	leaf_through
	ready
}

# Hourly temperatures and airports, each row with some formulas.
run_calc()
{
	local data=/usr/lib/python3/dist-packages/vega_datasets/_data

	start_desktop
	for _ in 1 2 3; do
		paste -d, $data/{sf-temps,seattle-temps,airports}.csv | tr -d '\r' | sed 1d
	done | grep -n . | sed -E 's/^([0-9]+):(.*)/=(C\1-32)*5\/9,=C\1-F\1,\2/' >weather.csv
	libreoffice --calc --infilter=CSV:44,34,76 weather.csv
	await_window 'Calc'
	press Escape
	leaf_through
	ready
}

# Two photographs, with filters in their undo history.
run_gimp()
{
	start_desktop
	bare gimp-2.10 --display "$DISPLAY" --no-splash --batch "
		(for-each (lambda (file)
			(let* ((image (car (gimp-file-load RUN-NONINTERACTIVE file file)))
			       (layer (car (gimp-image-get-active-layer image))))
				(gimp-display-new image)
				(gimp-drawable-levels-stretch layer)
				(plug-in-unsharp-mask RUN-NONINTERACTIVE image layer 3 0.5 0)
				(gimp-displays-flush)))
			'(\"$photos/LadyBird.jpg\" \"$photos/Dune.jpg\"))" 2>&1 |
		ready_after 'batch command executed successfully'
}

# Only a variable can give it a display, so it draws into files.
run_inkscape()
{
	local drawing

	{
		for drawing in /usr/share/inkscape/examples/{car,gallardo,tiger}.svgz; do
			echo "file-open:$drawing; export-width:800; export-filename:drawn.png; export-do"
		done
		echo inkscape-version
		cat <&3
	} | bare inkscape --shell 2>&1 | ready_after 'Inkscape [0-9]'
}

run_musescore()
{
	start_desktop
	mkdir settings
	bare mscore3 -display "$DISPLAY" --no-webview --no-midi --config-folder settings \
		/usr/share/mscore3-*/demos/*.msc? &
	await_window 'Startup Wizard'
	press Escape
	await_window 'MuseScore 3'
	press Escape
	leaf_through
	ready
}

# OpenGL, drawn by Mesa's llvmpipe. It never goes idle.
run_stellarium()
{
	start_desktop
	mkdir sky
	echo 'core.wait(3); core.setTimeRate(600); core.wait(5); core.debug("all shown");' >tour.ssc
	bare stellarium -display "$DISPLAY" --user-dir /tmp/sky --startup-script /tmp/tour.ssc 2>&1 |
		ready_after 'all shown'
}

run_blender()
{
	bare blender --background --factory-startup --python-exit-code 1 --python /recipe/landscape.py
}

pdf_viewer()
{
	bare evince --display "$DISPLAY" "$1" &
}

run_evince()
{
	start_desktop
	pdf_viewer /usr/share/doc/asymptote/asymptote.pdf
	await_window evince
	leaf_through
	press ctrl+f p a t h Return
	ready
}

# The screen, and the pixmaps and glyphs of three programs' windows.
run_x_server()
{
	start_desktop
	bare gimp-2.10 --display "$DISPLAY" --no-splash $photos/Wood.jpg &
	await_window gimp
	pdf_viewer /usr/share/doc/asymptote/asy-latex.pdf
	await_window evince
	libreoffice --writer /usr/share/doc/debian-policy/copyright
	await_window 'Writer'
	ready
}
