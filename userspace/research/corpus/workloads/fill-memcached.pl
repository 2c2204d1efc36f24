# SPDX-License-Identifier: GPL-2.0-only
# Usage: fill-memcached.pl SOCKET DIVISOR
# Caches what a web site would: page fragments, serialised rows and counters.
use strict;
use warnings;
use Digest::MD5 'md5_hex';
use IO::Socket::UNIX;
use JSON::PP;
use Storable 'nfreeze';

my $server = IO::Socket::UNIX->new(Peer => $ARGV[0]) or die "$ARGV[0]: $!";

sub set {
	my ($key, $value) = @_;
	print $server "set $key 0 ", 3600 + int rand 3600, ' ', length $value, " noreply\r\n$value\r\n";
}

srand 2;
for my $path (glob '/usr/share/doc/postgresql-doc-*/html/[a-m]*.html') {
	open my $page, '<', $path or die "$path: $!";
	local $/ = '</div>';
	set 'fragment:' . md5_hex("$path$."), substr $_, 0, 100_000 while <$page>;
}

open my $ids, '<', '/usr/share/misc/pci.ids' or die "pci.ids: $!";
while (<$ids>) {
	next if $. % $ARGV[1];
	my ($id, $name) = /^\t*([0-9a-f ]{4,9})  (.*)/ or next;
	my $row = { id => $., code => $id, name => $name, updated => 1_700_000_000 + int rand 1e7 };
	set "device:v2:$.", $. % 3 ? encode_json $row : nfreeze $row;
	set "hits:device:$.", int exp rand 9;
}
print $server "version\r\n";
<$server> =~ /^VERSION/ or die 'memcached refused an item';
