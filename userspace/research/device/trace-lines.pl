# SPDX-License-Identifier: GPL-2.0-only
# Usage: trace-lines.pl PAGES <EVENTS
#
# Turns ftrace's text for a job that had PAGES of RAM into a trace, whose format is in
# Documentation/internals/benchmark.rst.
use strict;
use warnings;

# Owners are numbered as they appear, but 0 stays 0.
my ($start, %owners) = (undef, 0 => 0);

print "ram $ARGV[0]\n";
while (<STDIN>) {
	# A write that failed has changed nothing.
	next if /^#/ || /zramdense_write: .* err=-/;
	my ($seconds, $micro, $event, $slot) = / (\d+)\.(\d{6}): zramdense_(write|read|free): .*\bslot=(\d+)/
		or die "not an event of the device: $_";
	my $time = $seconds * 1_000_000 + $micro;
	my @fields = ($time - ($start //= $time), substr($event, 0, 1), $slot);

	if ($event eq 'write') {
		my ($owner, $place) = /\bowner=(\w+) place=(\d+)/ or die "no owner and place: $_";
		my $count = keys %owners;

		$owners{$owner} //= $count;
		push @fields, $owners{$owner}, $place;
	}
	print "@fields\n";
}
defined $start or die "there are no events\n";
