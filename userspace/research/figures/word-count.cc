// SPDX-License-Identifier: GPL-2.0-only
// A job for the compiler: a short program with many templates to instantiate.
#include <algorithm>
#include <iostream>
#include <map>
#include <sstream>
#include <string>
#include <unordered_map>
#include <vector>

int main()
{
	std::unordered_map<std::string, std::vector<int> > places;
	std::multimap<size_t, std::string, std::greater<size_t> > ranking;
	std::string line, word;

	for (int number = 1; std::getline(std::cin, line); number++)
		for (std::istringstream words(line); words >> word;)
			places[word].push_back(number);
	for (auto &[name, lines] : places) {
		lines.erase(std::unique(lines.begin(), lines.end()), lines.end());
		ranking.emplace(lines.size(), name);
	}
	for (const auto &[count, name] : ranking)
		std::cout << count << ' ' << name << '\n';
}
