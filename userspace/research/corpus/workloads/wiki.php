<?php
// SPDX-License-Identifier: GPL-2.0-only
// A wiki's worker: DOM trees, rows as associative arrays, and a render cache.
final class Post
{
	public function __construct(public int $id, public string $topic, public string $body,
				    public array $tags, public DateTimeImmutable $created) {}
}

$documents = $posts = $cache = $characters = [];
foreach (glob('/usr/share/doc/python3/html/howto/[a-l]*.html') as $path) {
	$documents[$path] = new DOMDocument();
	$documents[$path]->loadHTMLFile($path, LIBXML_NOERROR);
}
foreach (glob('/usr/share/games/fortunes/*.u8') as $path) {
	foreach (explode("\n%\n", file_get_contents($path)) as $body) {
		$id = count($posts);
		$tags = array_count_values(array_slice(str_word_count(strtolower($body), 1), 0, 9));
		$posts[] = $post = new Post($id, basename($path), $body, $tags,
					    new DateTimeImmutable('@' . (1600000000 + $id * 4111)));
		$cache[md5($body)] = $id % 2 ? serialize($post) : nl2br(htmlspecialchars($body));
	}
}
foreach (array_slice(file('/usr/share/unicode/UnicodeData.txt'), 0, 20000) as $line) {
	[$code, $name, $category, $class, $direction] = explode(';', $line);
	$characters[hexdec($code)] = compact('name', 'category', 'direction') + ['class' => (int)$class];
}

echo "ready\n";
fgets(STDIN);
