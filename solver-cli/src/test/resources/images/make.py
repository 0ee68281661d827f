"""Writes the fixtures beside this script. Needs NumPy, tifffile, Pillow, and libtiff's tiffcp.

A file in read/ is named HOW-SIZE-LEVELS-SCALE. Its voxel holds SCALE * ((x + 3y + 5z + xy // 4) % LEVELS), and an m
before SCALE is a minus.
"""
import os
import subprocess
from pathlib import Path

import numpy as np
import tifffile
from PIL import Image

os.chdir(Path(__file__).parent)
os.makedirs("read", exist_ok=True)
os.makedirs("refused", exist_ok=True)
STACK, PAGE = (19, 6, 5), (19, 6)


def case(how, dtype="u1", size=STACK, levels=7, scale=1):
    x, y, z = (list(np.indices(size[::-1]))[::-1] + [0, 0])[:3]
    stem, suffix = how.split(".")
    name = f"read/{stem}-{'x'.join(map(str, size))}-{levels}-{str(scale).replace('-', 'm')}.{suffix}"
    return name, (scale * ((x + 3 * y + 5 * z + x * y // 4) % levels)).astype(dtype)


def pillow(name, array, convert=lambda page: page, **options):
    pages = [convert(Image.fromarray(page)) for page in (array if array.ndim == 3 else [array])]
    pages[0].save(name, **options, **(dict(save_all=True, append_images=pages[1:]) if pages[1:] else {}))


def palette(page):
    page.putpalette([(200 + 37 * i) % 256 for i in range(768)])
    return page


def tiffcp(name, array, *flags, **options):
    tifffile.imwrite("plain.tif", array, metadata=None, **options)
    subprocess.run(["tiffcp", *flags, "plain.tif", name], check=True)
    os.remove("plain.tif")


def grey_as_rgb(name, array, axis=-1):
    return name, np.stack([array] * 3, axis)


write = tifffile.imwrite
write(*case("plain.tif", scale=42))
write(*case("bare.tif"), metadata=None, rowsperstrip=4)
write(*case("page.tif", size=PAGE))
write(*case("onepage.tif", size=PAGE)[:1], case("onepage.tif", size=PAGE)[1][None])
write(*case("bool.tif", bool, levels=2))
write(*case("white.tif"), photometric="miniswhite")
write(*case("bigendian.tif", "u2", scale=10000), byteorder=">")
write(*case("bigtiff.tif", "u2", scale=300), bigtiff=True, byteorder=">", compression="zlib", predictor=True)
write(*case("deflate.tif"), compression="zlib", rowsperstrip=4)
write(*case("tiled.tif", size=(37, 18, 2)), tile=(16, 16), compression="zlib", predictor=True)
write(*case("signed.tif", "i1", scale=-9))
write(*case("long.tif", "i8", scale=-100000), compression="zlib")
write(*case("float.tif", "f4", scale=3), compression="zlib")
write(*case("many.tif", "u2", size=(400, 2), levels=300))
write(*case("imagej.tif"), imagej=True, byteorder=">", metadata={"axes": "ZYX"})
write(*case("imagejchannels.tif"), imagej=True)
write(*case("imagejhuge.tif", "u2", scale=300), imagej=True, truncate=True, byteorder=">", metadata={"axes": "ZYX"})
write(*case("onedirectory.tif"), truncate=True)
write(*case("threepages.tif", size=(19, 6, 3)), photometric="rgb", planarconfig="separate")
write(*case("fourcolumns.tif", size=(4, 6, 5)), photometric="rgb", compression="zlib", predictor=True)
write(*case("onecolumn.tif", size=(1, 6, 5)))
write(*grey_as_rgb(*case("rgb.tif")), photometric="rgb")
write(*grey_as_rgb(*case("planar.tif"), 1), photometric="rgb", planarconfig="separate", rowsperstrip=4)
name, labels = case("thumbnail.tif")
with tifffile.TiffWriter(name) as out:
    out.write(labels)
    out.write(labels[0, ::2, ::2], subfiletype=1)
name, labels = case("appended.tif")
with tifffile.TiffWriter(name) as out:
    for page in labels:
        out.write(page)

pillow(*case("lzw.tif"), compression="tiff_lzw")
pillow(*case("packbits.tif"), compression="packbits")
pillow(*case("palette.tif"), palette, compression="tiff_lzw")
pillow(*case("group3.tif", bool, levels=2), compression="group3")
pillow(*case("group4.tif", bool, levels=2), compression="group4")
tiffcp(*case("lzwlong.tif", size=(300, 250), levels=23), "-c", "lzw", "-r", "250")
tiffcp(*case("lzwpredictor.tif", "u2", scale=10000), "-c", "lzw:2", "-8", "-t", "-w", "16", "-l", "16")
tiffcp(*case("floatpredictor.tif", "f4", scale=-3), "-c", "zip:3")
tiffcp(*case("lowbitfirst.tif", bool, levels=2), "-c", "lzw", "-f", "lsb2msb")

pillow(*case("grey.png", size=PAGE, scale=42))
pillow(*case("bool.png", bool, PAGE, 2))
pillow(*case("sixteen.png", "u2", PAGE, scale=10000))
pillow(*case("transparent.png", size=PAGE), transparency=3)
pillow(*case("twobit.png", size=PAGE, levels=4), palette, bits=2)
pillow(*case("fourbit.png", size=PAGE), palette, bits=4, transparency=0)
for mode in "LA", "RGB", "RGBA":
    pillow(*case(f"{mode.lower()}.png", size=PAGE, scale=42), lambda page: page.convert(mode))

np.save(*case("plain.npy"))
np.save(*case("line.npy", "i8", (19,), scale=-1))
np.save(*case("bool.npy", bool, levels=2))
np.save(*case("half.npy", "f2", PAGE, scale=-100))
np.save(*case("double.npy", ">f8", PAGE))
for version, size in (2, PAGE), (3, STACK):
    name, labels = case("fortran.npy", ">u4", size, scale=100000)
    with open(name, "wb") as out:
        np.lib.format.write_array(out, np.asfortranarray(labels), (version, 0))

_, labels = case("any.tif")
write("refused/hyperstack.tif", np.stack([labels] * 2, 1), imagej=True, metadata={"axes": "ZCYX"})
write("refused/fouraxes.tif", np.stack([labels] * 2))
write("refused/greylevels.tif", np.arange(200, dtype="u1").reshape(10, 20))
with tifffile.TiffWriter("refused/uneven.tif") as out:
    out.write(labels[0])
    out.write(labels[1, 1:])
for compression in "zstd", "lzma", "jpeg":
    tiffcp(f"refused/{compression}.tif", labels[0], "-c", compression, "-r", "8")
Image.fromarray(np.stack(labels[:3], -1)).save("refused/colour.png")
Image.fromarray(np.stack(labels[:3], -1)).save("refused/colour.tif")
pillow("refused/animated.png", labels)
pillow("refused/photo.jpg", labels[0])
np.save("refused/fractions.npy", labels[0] / 2)
np.save("refused/huge.npy", np.array([2**32 - 1], "u4"))
np.save("refused/complex.npy", np.array([1j]))
np.save("refused/empty.npy", labels[:0])
np.savez_compressed("refused/archive.npz", labels)
