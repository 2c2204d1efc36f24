# SPDX-License-Identifier: GPL-2.0-only
# Usage: forum-records.pl SLOTS SLOT_BYTES PCI_IDS <DICTIONARY
#
# Prints the Redis commands of a hardware forum, in slots of equal size. A record
# is a post with its votes, its author's login and a line of the audit log.
# Threads are worked on in turn, so that old ones go cold, as swap needs.
use strict;
use warnings;

my ($slots, $slot_bytes, $pci_ids) = @ARGV;

sub command {
	return join '', '*' . @_ . "\r\n", map { '$' . length($_) . "\r\n$_\r\n" } @_;
}

open my $ids, '<', $pci_ids or die "$pci_ids: $!";
my @devices = map { /^\t\w{4}  ([^"\\\n]*)$/ } <$ids>;
my @paragraphs = grep { length() > 40 && length() < 4000 } map { s/\s+/ /gr } split /\n\n/, do { local $/; <STDIN> };
my @words = map { /\b([a-z]{5,9})\b/ } @paragraphs;

srand 1;
my ($id, $now) = (0, 1_700_000_000_000);

sub record {
	my ($thread, $member) = (int(++$id / 200), int(500_000 * rand()**2));
	my ($name, $device) = ($words[$member % @words] . $member % 100, $devices[rand @devices]);
	my $token = sprintf '%08x%08x', rand 2**32, rand 2**32;

	$now += int rand 4000;
	return command('HSET', "thread:$thread:posts", $id, $paragraphs[$id % @paragraphs])
		. command('HSET', "thread:$thread:authors", $id,
			qq({"id":$member,"name":"$name","device":"$device","seen":$now,"token":"$token"}))
		. command('ZADD', "thread:$thread:votes", int exp rand 6, "post:$id")
		. command('SADD', "thread:$thread:readers", "member:$member")
		. command('RPUSH', "thread:$thread:audit", "$now $name POST /thread/$thread/reply 201");
}

for (1 .. $slots) {
	my $slot = '';

	$slot .= record() while length $slot < $slot_bytes - 8192;
	$slot .= command('SET', 'records', $id);
	die 'a record is too long' if length $slot > $slot_bytes;
	# Redis skips empty lines.
	print $slot, "\n" x ($slot_bytes - length $slot);
}
