# SPDX-License-Identifier: GPL-2.0-only
# The program whose memory the demo swaps. It makes a cross-reference of the C
# files in a directory, and prints a summary of it for each line of its input.
use strict;
use warnings;

my (@lines, %uses);
for my $path (glob "$ARGV[0]/*") {
	open my $file, '<', $path or die "$path: $!";
	while (my $text = <$file>) {
		push @lines, { path => $path, number => $., text => $text };
		push @{ $uses{$_} }, $#lines for $text =~ /[A-Za-z_]\w+/g;
	}
}

$| = 1;
do {
	my $sum = 0;
	while (my ($name, $uses) = each %uses) {
		$sum += index $lines[$_]{text}, $name for @$uses;
	}
	printf "%d names in %d lines, checksum %d\n", scalar(keys %uses), scalar(@lines), $sum;
} while (<STDIN>);
