# SPDX-License-Identifier: GPL-2.0-only
# Usage: redis-commands.pl ROUNDS
# Prints the Redis commands of a web shop: products, sessions, orders, rankings.
use strict;
use warnings;

sub command {
	print '*', scalar @_, "\r\n", map { '$' . length($_) . "\r\n$_\r\n" } @_;
}

sub lines_of {
	open my $file, '<', $_[0] or die "$_[0]: $!";
	return grep { /^\w/ } <$file>;
}

sub token { return join '', map { sprintf '%08x', rand 2**32 } 1 .. $_[0] }

srand 1;
my @nouns = lines_of '/usr/share/wordnet/data.noun';
my @vendors = grep { /^MA-L/ } lines_of '/usr/share/ieee-data/oui.csv';
my $now = 1_700_000_000_000;

for my $id (1 .. $ARGV[0]) {
	my ($name, $gloss) = $nouns[$id % @nouns] =~ /^(?:\S+ ){4}(\S+).*\| (.*\S)/;
	my (undef, undef, $vendor, $address) = split /,/, $vendors[rand @vendors] =~ tr/"\r\n//dr, 4;
	my ($user, $price) = (int(200_000 * rand()**3), sprintf '%.2f', exp rand 6);

	$now += int rand 900;
	command 'HSET', "product:$id", name => $name, vendor => $vendor, price => $price,
		stock => int rand 500, description => $gloss;
	command 'SET', 'session:' . token(4),
		qq({"user":$user,"created":$now,"viewed":"$name","ship_to":"$address"}),
		EX => 86400 + int rand 86400;
	command 'ZADD', 'ranking:' . $id % 40, $price * int rand 100, "product:$id";
	command 'RPUSH', "history:$user", "$now GET /products/$id/$name 200";
	command 'SADD', 'tag:' . lc, $id for ($gloss =~ /(\w{7,})/g)[0] // ();
	command 'XADD', 'orders', "$now-$id", user => $user, product => $id, total => $price;
	command 'INCR', 'views:' . int($id * rand);
}
