# SPDX-License-Identifier: GPL-2.0-only
# A job like a desktop's: six programs each load a catalogue of devices. Then one at a
# time searches all of its own while the rest lie idle, and recent ones come up most.
use strict;
use warnings;
use IPC::Open2;

my $ids = '/usr/share/misc/pci.ids';
my $perl = <<'END';
open IDS, shift or die;
/^\s*(\w{4}) +(.*)/ and push @all, { code => $1, name => $2 } while <IDS>;
$| = 1;
while (chomp($word = <STDIN>)) {
	print unpack('%32C*', join '', map { $_->{code} } grep { index($_->{name}, $word) >= 0 } @all), "\n";
}
END
my $python = <<'END';
import sys
rows = [(number, line.split()) for number, line in enumerate(open(sys.argv[1], 'rb'))]
for word in map(bytes.strip, sys.stdin.buffer):
    print(sum(number for number, words in rows if word in words), flush=True)
END
my @sqlite = ('sqlite3', '-bail', '-cmd', <<"END", ':memory:');
CREATE TABLE device AS SELECT value AS line, key AS number, hex(value) AS code FROM json_each(
	'[' || replace(json_quote(replace(readfile('$ids'), '\\', '')), '\\n', '","') || ']');
END
my @kinds = (
	[['perl', '-e', $perl, $ids], "%s\n"],
	[['python3', '-B', '-S', '-c', $python, $ids], "%s\n"],
	[\@sqlite, "SELECT total(number) FROM device WHERE instr(line, '%s');\n"],
);
my @words = qw(Audio Bridge Controller Ethernet Graphics Memory SATA USB Wireless);

sub ask {
	my ($program, $word) = @_;

	printf { $program->{input} } $program->{question}, $word;
	print readline($program->{output}) // die "a program has ended\n";
}

my @programs;
for my $kind (@kinds, @kinds) {
	open2(my $output, my $input, @{ $kind->[0] });
	unshift @programs, { input => $input, output => $output, question => $kind->[1] };
	ask $programs[0], $words[0];
}

srand 1;
for (1 .. 30) {
	unshift @programs, splice @programs, 1 + $#programs * rand()**2, 1;
	ask $programs[0], $words[rand @words] for 1 .. 3;
}
