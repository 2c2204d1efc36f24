-- SPDX-License-Identifier: GPL-2.0-only
-- A job for Redis: store a shop's sessions, and then look some up. It runs in the
-- server, and with many keys to a command, or system calls would take most of the time.
-- The arguments are "skewed" or "uniform", the number of lookups, and pci.ids.
local sessions, batch = 100000, 100
local devices = {}
for name in ARGV[3]:gmatch('\n\t%x+  ([^"\\\n]+)') do
	devices[#devices + 1] = name
end

math.randomseed(1)
local now = 1700000000

local function session(id)
	local user = math.floor(500000 * math.random() ^ 2)
	now = now + math.random(0, 9)
	return string.format(
		'{"id":%d,"user":"buyer%d@shop%d.example","created":%d,"expires":%d,"token":"%08x",' ..
		'"agent":"Mozilla/5.0 (X11; Linux x86_64) Firefox/%d.0","cart":[{"item":"%s","cents":%d}]}',
		id, user, user % 97, now, now + 86400, math.random(2 ^ 30), 115 + user % 20,
		devices[math.ceil(#devices * math.random() ^ 3)], math.exp(5 + 5 * math.random()))
end

-- Skewed ranks follow Zipf's law. A prime scatters them over the heap.
local function any_id()
	local rank = ARGV[1] == 'skewed' and math.floor(sessions ^ math.random()) or math.random(sessions)
	return 1 + rank * 61813 % sessions
end

for first = 1, sessions, batch do
	local words = {}
	for id = first, first + batch - 1 do
		table.insert(words, 'session:' .. id)
		table.insert(words, session(id))
	end
	redis.call('MSET', unpack(words))
end

local digest = ''
for _ = 1, ARGV[2] / batch do
	local keys = {}
	for i = 1, batch do
		keys[i] = 'session:' .. any_id()
	end
	for i, text in ipairs(redis.call('MGET', unpack(keys))) do
		assert('session:' .. cjson.decode(text).id == keys[i])
		digest = redis.sha1hex(digest .. text)
	end
end
return digest
