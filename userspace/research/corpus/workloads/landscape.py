# SPDX-License-Identifier: GPL-2.0-only
"""In Blender: model hills with figures on them, and render them with Cycles."""
import importlib
import sys

# Only Blender's own Python has this module.
bpy = importlib.import_module("bpy")

bpy.ops.mesh.primitive_grid_add(x_subdivisions=300, y_subdivisions=300, size=20)
hills = bpy.context.object.modifiers.new("hills", "DISPLACE")
hills.texture = bpy.data.textures.new("clouds", "CLOUDS")
hills.texture.noise_scale = 2

for i in range(9):
    bpy.ops.mesh.primitive_monkey_add(location=(3 * (i % 3) - 3, 3 * (i // 3) - 3, 1.5))
    smooth = bpy.context.object.modifiers.new("smooth", "SUBSURF")
    smooth.levels = smooth.render_levels = 2 + i % 2

scene = bpy.context.scene
scene.render.engine = "CYCLES"
scene.render.use_persistent_data = True
scene.render.resolution_percentage = 40
scene.cycles.samples = 1
scene.cycles.use_denoising = False
bpy.ops.render.render()

print("ready", flush=True)
sys.stdin.read()
