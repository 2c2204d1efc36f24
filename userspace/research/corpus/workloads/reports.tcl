# SPDX-License-Identifier: GPL-2.0-only
# A reporting tool: USB devices in a tree and dicts, and a concordance.
foreach name {struct::tree struct::matrix json::write snit textutil math::statistics} {
	package require $name
}

set divisor [lindex $argv 0]
struct::tree devices
set ids [open /usr/share/misc/usb.ids]
while {[gets $ids line] >= 0} {
	if {[regexp {^([0-9a-f]{4})  (.*)} $line -> id name]} {
		set vendor [devices insert root end]
		devices set $vendor name $name
	} elseif {[incr turn] % $divisor == 0 && [regexp {^\t([0-9a-f]{4})  (.*)} $line -> id name]} {
		set record [dict create id [scan $id %x] name $name power [expr {rand() * 2.5}]]
		devices set [devices insert $vendor end] record $record
		lappend exported [json::write object id [json::write string $id] name [json::write string $name]]
	}
}

foreach path [lrange [lsort [glob /usr/share/tcltk/tcllib*/*/*.tcl]] 0 [expr {150 / $divisor}]] {
	set source [open $path]
	set number 0
	foreach line [set text($path) [split [read $source] \n]] {
		incr number
		foreach word [regexp -all -inline {\w{6,}} $line] {
			dict lappend concordance($word) $path $number
		}
	}
	close $source
}

puts ready
flush stdout
gets stdin
