// SPDX-License-Identifier: GPL-2.0-only
// Input for the compiler: containers, variants and numerics.
#include <bits/stdc++.h>

using Signal = std::valarray<std::complex<double>>;
using Event = std::variant<int, std::string, Signal, std::function<void()>>;

double simulate(std::multimap<double, Event> &queue, std::ostream &trace)
{
	std::unordered_map<std::string, std::deque<std::shared_ptr<Event>>> seen;
	std::mt19937_64 generator;
	std::gamma_distribution<> delay(2);
	std::vector<double> waits;

	for (auto &[time, event] : queue) {
		std::ostringstream name;

		name << std::setw(8) << event.index();
		seen[name.str()].push_back(std::make_shared<Event>(event));
		if (auto signal = std::get_if<Signal>(&event))
			trace << std::exp(*signal * *signal).sum();
		waits.push_back(time + delay(generator));
	}
	std::sort(waits.begin(), waits.end());
	std::thread([&] { std::shuffle(waits.begin(), waits.end(), generator); }).join();
	return std::accumulate(waits.begin(), waits.end(), 0.0);
}
