# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Numeric code: doubles, floats and integers.

run_numpy()
{
	bare python3 /recipe/arrays.py
}

run_r()
{
	bare /usr/bin/R --no-echo --vanilla --file=/recipe/survey.R
}

run_octave()
{
	bare octave-cli --norc --no-history /recipe/laboratory.m
}

# Video frames, motion vectors and sound, held by an encoder whose pipe is full.
run_ffmpeg()
{
	bare ffmpeg -nostdin -loglevel error -f lavfi -i mandelbrot=size=640x360 \
		-stream_loop -1 -i /usr/share/sounds/alsa/Front_Center.wav \
		-vf noise=alls=3:allf=t -pix_fmt yuv420p -c:v libx264 -preset veryfast -threads 2 \
		-c:a aac -f mpegts - | hold_output 400000
}
