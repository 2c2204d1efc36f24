% SPDX-License-Identifier: GPL-2.0-only
% An engineer's session: a sparse solver, sampled signals, an image and an orbit.
rand("seed", 1); randn("seed", 1);
stiffness = gallery("poisson", 150);
factor = ichol(stiffness);
[field, ~] = pcg(stiffness, ones(rows(stiffness), 1), 1e-8, 200, factor, factor');

seconds = (0:199999)' / 8000;
voltage = sin(2 * pi * (50 + seconds) .* seconds) + 0.02 * randn(size(seconds));
converted = int16(2047 * voltage);
filtered = single(filter(ones(1, 16) / 16, 1, voltage));
celsius = round(200 + cumsum(randn(150000, 1)) / 3) / 10;

[x, y, height] = peaks(400);
picture = uint8(15 * (peaks(900) + 7) + randn(900));
[~, ranking] = sort(height(:));
mesh_cells = int32(delaunay(rand(20000, 1), rand(20000, 1)));
[times, orbit] = ode45(@(t, v) [10 * (v(2) - v(1)); v(1) * (28 - v(3)) - v(2); v(1) * v(2) - 8 / 3 * v(3)], [0 60], [1 1 1]);
labels = strsplit(fileread("/usr/share/misc/usb.ids")(1:300000), "\n");

disp("ready"); fflush(stdout);
fgetl(stdin);
