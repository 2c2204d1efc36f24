-- SPDX-License-Identifier: GPL-2.0-only
-- A web gateway: a routing trie, per-client counters and an LRU of replies.
local routes, paths, clients, replies, newest = {}, {}, {}, {}, nil
for title, body in io.open("jargon"):read("*a"):gmatch("\n(%l[^\n]*)\n\n(.-)\n\n") do
	local path, node = "/entry/" .. title:gsub("%W", "-"), routes
	for letter in path:gmatch(".") do
		node[letter] = node[letter] or {}
		node = node[letter]
	end
	node.handler = function(client) return ("<p>%s</p><!-- %s -->"):format(body:sub(1, 300), client) end
	paths[#paths + 1] = path
end

for request = 1, 150000 do
	local path, node = paths[math.ceil(#paths * math.random() ^ 2)], routes
	local address = ("198.18.%d.%d"):format(math.random(0, 90), math.random(254))
	local client = clients[address] or { first = 1.7e9 + request / 40, hits = 0, latencies = {} }
	for letter in path:gmatch(".") do node = node[letter] end
	clients[address], client.hits = client, client.hits + 1
	table.insert(client.latencies, math.floor(-200 * math.log(math.random())) / 10)
	local reply = { status = 200, body = node.handler(address),
			headers = { etag = bit.tohex(request * 2654435761), location = path } }
	if newest then newest.newer = reply end
	newest, replies[request % 20000] = reply, reply
end

print("ready")
io.flush()
io.read()
