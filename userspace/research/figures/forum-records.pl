# SPDX-License-Identifier: GPL-2.0-only
# Usage: forum-records.pl THREADS PCI_IDS <DICTIONARY
#
# Prints the commands of a hardware forum, for redis-cli. A record is a post with
# its votes, its author's login and a line of the audit log. Threads are written
# in turn, so that old ones go cold, as swap needs. After each, Redis is asked to
# say how much it holds.
use strict;
use warnings;

my ($threads, $pci_ids) = @ARGV;
my $posts_in_thread = 1000;

sub quoted {
	return '"' . $_[0] =~ s/(["\\])/\\$1/gr . '"';
}

open my $ids, '<', $pci_ids or die "$pci_ids: $!";
my @devices = map { /^\t\w{4}  ([^'"\\\n]*)$/ } <$ids>;
my @paragraphs = grep { length() > 40 && length() < 4000 } map { s/\s+/ /gr } split /\n\n/, do { local $/; <STDIN> };
my @words = map { /\b([a-z]{5,9})\b/ } @paragraphs;
@paragraphs = map { quoted($_) } @paragraphs;

srand 1;
my ($id, $now) = (0, 1_700_000_000_000);

sub print_thread {
	my ($thread) = @_;
	my ($posts, $authors, $votes, $readers, $audit);

	for (1 .. $posts_in_thread) {
		my $member = int(500_000 * rand()**2);
		my ($name, $device) = ($words[$member % @words] . $member % 100, $devices[rand @devices]);
		my $token = sprintf '%08x%08x', rand 2**32, rand 2**32;

		$id++;
		$now += int rand 4000;
		$posts .= " $id $paragraphs[$id % @paragraphs]";
		$authors .= qq( $id '{"id":$member,"name":"$name","device":"$device","seen":$now,"token":"$token"}');
		$votes .= ' ' . int(exp rand 6) . " post:$id";
		$readers .= " member:$member";
		$audit .= qq( "$now $name POST /thread/$thread/reply 201");
	}
	print "HSET thread:$thread:posts$posts\n", "HSET thread:$thread:authors$authors\n",
		"ZADD thread:$thread:votes$votes\n", "SADD thread:$thread:readers$readers\n",
		"RPUSH thread:$thread:audit$audit\n";
}

for my $thread (1 .. $threads) {
	print_thread($thread);
	print "ECHO records:$id\nINFO memory\n";
}
