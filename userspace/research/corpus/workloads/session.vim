" SPDX-License-Identifier: GPL-2.0-only
" Many highlighted buffers, with edits to undo and a list of search results.
set hidden encoding=utf-8
filetype plugin indent on
syntax on
silent! argdo setlocal modifiable noreadonly | call synID(min([line('$'), 300]), 1, 1) | %s/\<the\>/THE/ge
silent! vimgrep /return\|option/j ##
call writefile(['', 'ready'], '/dev/fd/1', 'a')
sleep 1000
