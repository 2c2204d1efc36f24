-- SPDX-License-Identifier: GPL-2.0-only
-- A game's scripts: a tile map, moving entities and a dialogue generator.
math.randomseed(1)
local chain, map, entities, names = {}, {}, {}, {}
for _, topic in ipairs { "literature", "people", "wisdom", "songs-poems", "cookie" } do
	local last = ""
	for word in io.open("/usr/share/games/fortunes/" .. topic):read("a"):gmatch("%S+") do
		chain[last] = chain[last] or {}
		chain[last][word] = (chain[last][word] or 0) + 1
		names[#names + 1] = word:match("^%u%l+$")
		last = word
	end
end

for y = 1, 400 do
	map[y] = {}
	for x = 1, 400 do
		map[y][x] = math.floor(4 * math.sin(x / 17) * math.cos(y / 23) + math.random())
	end
end

local function spawn(id)
	local self = { id = id, name = names[math.random(#names)] .. id, health = 100, bag = {},
		       position = { x = math.random() * 400, y = math.random(400) } }
	self.step = function(seconds)
		self.position.x = self.position.x + seconds
		self.health = self.health - math.random(0, 9)
		if math.random(4) == 1 then table.insert(self.bag, names[math.random(50)]) end
	end
	if id % 20 == 0 then self.script = coroutine.create(self.step) end
	return self
end
for _ = 1, 25 do
	for id = 1, 20000 do
		if not entities[id] or entities[id].health < 30 then entities[id] = spawn(id) end
		entities[id].step(1 / 60)
	end
end

print("ready")
io.flush()
io.read()
