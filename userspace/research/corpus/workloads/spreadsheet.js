// SPDX-License-Identifier: GPL-2.0-only
// A web application's state: every word on show as a row, with an undo history.
addEventListener('load', () => {
	const rows = [], byWord = new Map(), history = [];
	for (const frame of Array.from(frames)) {
		for (const element of frame.document.querySelectorAll('p, td')) {
			for (const word of element.textContent.match(/\p{L}+/gu) ?? []) {
				const row = { id: rows.length, word, element, cells: [word.length, rows.length / 7],
					      previous: byWord.get(word) };
				rows.push(row);
				byWord.set(word, row);
				if (row.id % 9 == 0)
					history.push({ label: `edit ${word}`, at: Date.now(), undo: () => row.cells.pop() });
			}
		}
	}
	window.state = { rows, byWord, history };
});
