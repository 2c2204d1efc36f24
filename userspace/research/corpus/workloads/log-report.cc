// SPDX-License-Identifier: GPL-2.0-only
// Input for the compiler: ordinary use of the standard library's templates.
#include <bits/stdc++.h>

std::map<std::string, std::vector<double>> times_by_path(std::istream &log)
{
	std::map<std::string, std::vector<double>> times;
	const std::regex request(R"((GET|POST) (\S+) (\d+))");
	std::smatch match;

	for (std::string line; std::getline(log, line);)
		if (std::regex_search(line, match, request))
			times[match[2]].push_back(std::stod(match[3]));
	return times;
}

void report(const std::filesystem::path &directory)
{
	for (auto &entry : std::filesystem::directory_iterator(directory)) {
		std::ifstream log(entry.path());
		auto task = std::async(times_by_path, std::ref(log));

		for (auto &[path, times] : task.get()) {
			std::ranges::stable_sort(times);
			std::cout << path << times[times.size() / 2] << '\n';
		}
	}
}
