# PyInstaller's recipe. It defines Analysis, PYZ, EXE, COLLECT and DISTPATH before it runs this.
from pathlib import Path

from bundling import contents, licences
from environment import ROOT
from PyInstaller.utils.hooks import copy_metadata

found = Analysis(
    ["entry.py"],
    pathex=[str(ROOT)],
    hiddenimports=contents.modules(),
    datas=contents.data_files() + copy_metadata("plotly"),
    excludes=list(contents.LEFT_OUT),
    hooksconfig={"matplotlib": {"backends": contents.MATPLOTLIB_BACKENDS}},
)
# On Linux a wheel finds its own libraries. In the zip, each link to one would become a copy.
for files in (found.binaries, found.datas):
    files[:] = [one for one in files if not (one[2] == "SYMLINK" and ".libs/" in one[1])]
# Antivirus programs distrust what UPX has packed.
program = EXE(PYZ(found.pure), found.scripts, exclude_binaries=True, name="phyg", upx=False)
COLLECT(program, found.binaries, found.datas, name="phyg", upx=False)

entries = [*found.pure, *found.binaries, *found.datas]
sources = [Path(source) for _, source, kind in entries if kind != "SYMLINK" and source != "-"]
licences.write(Path(DISTPATH, "phyg", "licences"), sources)
