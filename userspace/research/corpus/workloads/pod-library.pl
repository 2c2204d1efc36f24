# SPDX-License-Identifier: GPL-2.0-only
# A manual browser: parsed POD, a word index and a table of PCI devices.
use strict;
use warnings;
use CPAN::Meta;
use Data::Dumper;
use Math::BigFloat;
use Pod::Man;
use Pod::Simple::SimpleTree;
use Test::More ();

my $divisor = shift;
my (%trees, %index, %vendors, $vendor, $turn);
for my $path (grep { $turn++ % (4 * $divisor) == 0 } glob '/usr/share/perl/5.*.*/pod/*.pod') {
	$trees{$path} = Pod::Simple::SimpleTree->new->parse_file($path)->root;
	open my $pod, '<', $path or die "$path: $!";
	while (<$pod>) {
		$index{lc $_}{$path}++ for /(\w{4,})/g;
	}
}

open my $ids, '<', '/usr/share/misc/pci.ids' or die "pci.ids: $!";
while (<$ids>) {
	if (/^([0-9a-f]{4})\s+(.*)/) {
		$vendor = $vendors{$1} = { name => $2, devices => [] };
	} elsif (/^\t([0-9a-f]{4})\s+(.*)/) {
		push @{ $vendor->{devices} }, { id => hex $1, name => $2, line => $. };
	}
}

$| = 1;
print "ready\n";
<STDIN>;
