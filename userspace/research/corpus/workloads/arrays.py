# SPDX-License-Identifier: GPL-2.0-only
"""A NumPy session: sound analysis, text statistics and a simulation."""
import glob
import importlib
import re
import sys

np = importlib.import_module("numpy")
rng = np.random.default_rng(1)

sound = np.concatenate([
    np.fromfile(path, dtype="<i2", offset=44)
    for path in sorted(glob.glob("/usr/share/sounds/alsa/*.wav"))])
scaled = sound.astype(np.float32) / 32768
frames = scaled[:len(scaled) // 512 * 512].reshape(-1, 512)
spectrogram = np.abs(np.fft.rfft(frames * np.hanning(512))).astype(np.float32)

with open("/usr/share/wordnet/data.noun", encoding="ascii") as nouns:
    words = re.findall("[a-z]{2,}", nouns.read(5_000_000))
vocabulary, tokens, counts = np.unique(
    np.array(words, dtype="U12"), return_inverse=True, return_counts=True)
order = np.argsort(tokens, kind="stable").astype(np.int32)
rank = np.argsort(np.argsort(-counts))[tokens]
common = (rank[:-1] < 600) & (rank[1:] < 600)
bigrams = np.zeros((600, 600))
np.add.at(bigrams, (rank[:-1][common], rank[1:][common]), 1)
del words, rank

plate = np.full((500, 500), 20.0)
plate[tuple(rng.integers(500, size=(2, 60)))] = 900
for _ in range(150):
    plate[1:-1, 1:-1] = (plate[:-2, 1:-1] + plate[2:, 1:-1] +
                         plate[1:-1, :-2] + plate[1:-1, 2:]) / 4
grid = np.meshgrid(np.linspace(-1, 1, 400), np.arange(400) * 0.25)

trades = np.zeros(150_000, dtype=[("time", "i8"), ("price", "f8"),
                                  ("size", "i4"), ("venue", "i4")])
trades["time"] = 1_700_000_000_000 + rng.geometric(0.01, len(trades)).cumsum()
trades["price"] = (180 + rng.normal(0, 0.03, len(trades)).cumsum()).round(2)
trades["size"] = rng.zipf(2, len(trades)) * 10
trades["venue"] = rng.poisson(2, len(trades))
prices = trades["price"].copy()

print("ready", flush=True)
sys.stdin.read()
