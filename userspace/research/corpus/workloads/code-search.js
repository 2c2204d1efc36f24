// SPDX-License-Identifier: GPL-2.0-only
// A code search service: syntax trees, a symbol index and cached JSON replies.
const fs = require('fs');
const acorn = require('/usr/share/nodejs/acorn');

const trees = new Map(), symbols = new Map(), replies = [];
const sources = Object.entries(process.binding('natives'));
for (const [name, source] of sources.filter((_, i) => i % 2)) {
	if (typeof source !== 'string' || !source.includes('use strict'))
		continue;
	trees.set(name, acorn.parse(source, {
		ecmaVersion: 'latest',
		allowReturnOutsideFunction: true,
		locations: true,
		onToken({ value, start }) {
			if (typeof value !== 'string')
				return;
			if (!symbols.has(value))
				symbols.set(value, []);
			symbols.get(value).push({ name, start, score: 1 / (1 + start) });
		},
	}));
}

const regions = JSON.parse(fs.readFileSync('/usr/share/iso-codes/json/iso_3166-2.json'));
for (const [symbol, uses] of symbols)
	replies.push(Buffer.from(JSON.stringify({ symbol, at: new Date(), uses: uses.slice(0, 3) })));

console.log('ready');
process.stdin.on('data', () => console.log(trees, regions, replies));
