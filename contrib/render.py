#!/usr/bin/python3
"""Draws a field of an rswe output folder, with land, axes, a colour scale and the time.

It needs Debian's python3-matplotlib, and VTK's modules from python3-paraview or python3-vtk9.
"""

import argparse
import json
import sys
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import numpy as np
from matplotlib import colormaps
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from vtkmodules import vtkIOXML
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData

Array = Any

MAXIMA = ("max_elevation", "max_speed", "arrival_time", "max_depth", "max_momentum_flux")
UNITS = {"elevation": "m", "depth": "m", "bed": "m", "velocity": "m/s", "u": "m/s", "v": "m/s",
         "vorticity": "1/s", "potential_vorticity": "1/(m s)", "max_elevation": "m", "max_speed": "m/s",
         "arrival_time": "s", "max_depth": "m", "max_momentum_flux": "m³/s²", "buoyancy": "m/s²"}
PLANAR_MESHES = ("rectangle", "panel", "seashell")
LAND_COLOR = "#bfb59b"
DOTS_PER_INCH = 90


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a run's output directory")
    parser.add_argument("picture", type=Path, help="a .png or .jpg; with --animate also .ogv")
    parser.add_argument("--field", default="elevation", help="a field, u or v, or a field of maxima.vtu")
    parser.add_argument("--time", type=float, help="the nearest frame is taken; by default the last")
    parser.add_argument("--limits", type=float, nargs=2, metavar=("LOW", "HIGH"), help="of the colours")
    parser.add_argument("--size", type=int, nargs=2, default=(900, 700), metavar=("WIDTH", "HEIGHT"))
    parser.add_argument("--view", type=float, nargs=3, metavar=("X", "Y", "Z"),
                        help="the direction from which a globe is seen; by default a region is drawn as a "
                        "map, and a whole globe from above the north pole")
    parser.add_argument("--mesh", action="store_true", help="draw the grid lines in place of a field")
    parser.add_argument("--animate", action="store_true", help="render every frame")
    arguments = parser.parse_args()
    if min(arguments.size) < 1:
        parser.error("--size needs two positive numbers")
    if arguments.view is not None and not any(arguments.view):
        parser.error("--view needs a direction, such as 1 0 0.5")
    if arguments.limits and not arguments.limits[0] < arguments.limits[1]:
        parser.error("--limits needs the lower value first")
    return arguments


class Run:
    """What a folder says of its run, beside the fields."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.entries: dict[str, str] = {}
        sections: list[str] = []
        for line in map(str.strip, self.text_of("parameters.prm").splitlines()):
            if line.startswith("subsection "):
                sections.append(line.removeprefix("subsection "))
            elif line == "end":
                sections.pop()
            elif line.startswith("set "):
                name, _, value = line.removeprefix("set ").partition("=")
                self.entries["/".join([*sections, name.strip()])] = value.strip()

        self.summary = json.loads(self.text_of("summary.json") or "{}")
        mesh = self.entries.get("Mesh/Type")
        # The files have no cells on land. The holes of a mesh from a file are islands too.
        self.has_land = mesh == "file" or self.summary.get("wet_nodes", 0) < self.summary.get("nodes", 1)
        self.may_be_map = self.entries.get("Output/Projection") == "map" and mesh not in PLANAR_MESHES

    def text_of(self, name: str) -> str:
        path = self.folder / name
        return path.read_text(errors="replace") if path.is_file() else ""

    def frames(self, field: str) -> list[tuple[float, Path]]:
        """The times and the files that hold a field."""
        source = self.folder / ("maxima.vtu" if field in MAXIMA else "solution.pvd")
        if not source.is_file():
            needs = "Output/Maxima = true" if field in MAXIMA else "VTU snapshots"
            sys.exit(f"{source} does not exist. Name the output directory of a run with {needs}.")
        if field in MAXIMA:
            return [(self.summary.get("time", np.nan), source)]
        return [(float(item.attrib["timestep"]), self.folder / item.attrib["file"])
                for item in ElementTree.parse(source).iter("DataSet")]

    def describe(self, time: float) -> str:
        size, unit = (86400, "d") if time >= 3 * 86400 else (3600, "h") if time >= 7200 else (1, "s")
        text = f"t = {time / size:.6g} {unit}"
        try:
            date = datetime.fromisoformat(self.entries.get("Start date", "")) + timedelta(seconds=time)
        except ValueError:
            return text
        return f"{text}, {date:%Y-%m-%d %H:%M} {date.tzname() or 'UTC'}"


class Snapshot(NamedTuple):
    points: Array
    cells: Array
    fields: dict[str, Array]

    def is_on_globe(self) -> bool:
        return bool(self.points[:, 2].any())

    def degrees(self) -> tuple[Array, Array]:
        """The longitudes and latitudes on a globe, without a jump at the date line."""
        x, y, z = self.points.T
        middle = np.arctan2(y.mean(), x.mean())
        longitude = middle + (np.arctan2(y, x) - middle + np.pi) % (2 * np.pi) - np.pi
        return np.degrees(longitude), np.degrees(np.arctan2(z, np.hypot(x, y)))

    def values(self, field: str) -> Array:
        name = "velocity" if field in ("u", "v") else field
        if name not in self.fields:
            sys.exit(f"There is no field {field}. There are: {', '.join(self.fields)}. "
                     "The run's Output/Fields chooses them.")
        stored = self.fields[name]
        if field == "velocity":
            return np.linalg.norm(stored, axis=1)
        if name != "velocity":
            return stored
        if not self.is_on_globe():
            return stored[:, "uv".index(field)]
        longitude, latitude = np.radians(self.degrees())
        x, y, z = stored.T
        if field == "u":
            return y * np.cos(longitude) - x * np.sin(longitude)
        return z * np.cos(latitude) - (x * np.cos(longitude) + y * np.sin(longitude)) * np.sin(latitude)

    def shown_cells(self, field: str) -> Array:
        """Those that are wet, unless the field is of the ground."""
        marker = self.fields.get("wet", self.fields.get("depth"))
        if marker is None or field in ("bed", "wet"):
            return self.cells
        return self.cells[(marker[self.cells] > 0).all(axis=1)]


def read_snapshot(path: Path) -> Snapshot:
    is_in_pieces = path.suffix == ".pvtu"
    reader = (vtkIOXML.vtkXMLPUnstructuredGridReader if is_in_pieces
              else vtkIOXML.vtkXMLUnstructuredGridReader)()
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()
    if grid.GetNumberOfCells() == 0:
        sys.exit(f"{path} has no cells to draw.")
    data = grid.GetPointData()
    fields = {data.GetArrayName(n): vtk_to_numpy(data.GetArray(n)) for n in range(data.GetNumberOfArrays())}
    return Snapshot(vtk_to_numpy(grid.GetPoints().GetData()).astype(float),
                    vtk_to_numpy(grid.GetCells().GetConnectivityArray()).reshape(-1, 4), fields)


def lay_out_globe(axes: Any, is_land: bool, points: Array, view: Array) -> tuple[Array, Array, Array]:
    """Draws a globe's outline and graticule. Returns the points in the picture, and their nearness."""
    toward = view / np.linalg.norm(view)
    right = np.cross((0, 1, 0) if np.hypot(*toward[:2]) < 0.1 else (0, 0, 1), toward)
    right /= np.linalg.norm(right)
    rotation = np.array([right, np.cross(toward, right), toward])

    def project(longitude: Any, latitude: Any) -> Array:
        a, b = np.radians(np.broadcast_arrays(longitude, latitude))
        return rotation @ np.array([np.cos(b) * np.cos(a), np.cos(b) * np.sin(a), np.sin(b)])

    axes.add_patch(Circle((0, 0), 1, facecolor=LAND_COLOR if is_land else "white", edgecolor="black",
                          linewidth=1.5, zorder=0))
    lines = [project(longitude, np.linspace(-90, 90, 91)) for longitude in range(0, 360, 30)]
    lines += [project(np.linspace(0, 360, 181), latitude) for latitude in range(-60, 90, 30)]
    for x, y, nearness in lines:
        axes.plot(np.where(nearness >= -1e-9, x, np.nan), y, color="black", linewidth=0.4, alpha=0.4)
    facing = 30 * round(np.degrees(np.arctan2(toward[1], toward[0])) / 30)
    labels = [(project(longitude, 0), f"{longitude}°E") for longitude in range(0, 360, 30)]
    labels += [(project(facing, latitude), f"{latitude}°N") for latitude in (-60, -30, 30, 60)]
    for (x, y, nearness), text in labels:
        if nearness >= -1e-9:
            outward = 1.1 if nearness < 0.1 else 1
            axes.text(outward * x, outward * y, text, fontsize=8, ha="center", va="center")
    axes.set(xlim=(-1.18, 1.18), ylim=(-1.15, 1.15), aspect=1)
    axes.set_axis_off()
    x, y, nearness = rotation @ (points / np.linalg.norm(points, axis=1)[:, None]).T
    return x, y, nearness


def lay_out(axes: Any, run: Run, snapshot: Snapshot, view: Array) -> tuple[Array, Array, Array]:
    """Sets up the axes and the land. Returns the points in the picture, and which of them can be seen."""
    x, y, _ = snapshot.points.T
    if snapshot.is_on_globe():
        x, y = snapshot.degrees()
        # The date line is at 180 degrees east, whichever side of it the middle is on.
        if x.min() < -180.001:
            x = x + 360
        is_whole = np.ptp(x) > 270
        if view is not None or is_whole:
            x, y, nearness = lay_out_globe(axes, is_whole and run.has_land, snapshot.points,
                                           np.array(view or (0.0, 0.0, 1.0)))
            return x, y, nearness > -1e-6

    if snapshot.is_on_globe() or (run.may_be_map and np.abs(y).max() <= 90):
        axes.set(xlabel="longitude (°E)", ylabel="latitude (°N)",
                 aspect=1 / np.cos(np.radians(y.min() + y.max()) / 2))
    else:
        size, unit = (1000, "km") if max(np.ptp(x), np.ptp(y)) >= 5000 else (1, "m")
        x, y = x / size, y / size
        # A flume would be too thin to see if it were drawn to scale.
        is_slender = max(np.ptp(x), np.ptp(y)) > 12 * min(np.ptp(x), np.ptp(y))
        axes.set(xlabel=f"x ({unit})", ylabel=f"y ({unit})", aspect="auto" if is_slender else 1)
    axes.set(xlim=(x.min(), x.max()), ylim=(y.min(), y.max()))
    axes.set_facecolor(LAND_COLOR if run.has_land else "white")
    axes.ticklabel_format(useOffset=False)
    return x, y, np.full(len(x), True)


def range_of(snapshots: Iterator[Snapshot], field: str) -> tuple[float, float]:
    """The limits of the colours, which are symmetric if the field has both signs."""
    low, high = np.inf, -np.inf
    for snapshot in snapshots:
        values = snapshot.values(field)[snapshot.shown_cells(field)]
        # A negative time, earlier than all others, marks where no wave has arrived.
        if field == "arrival_time" and values.size > 0 and values.min() < min(0, values.max()):
            values = values[values > values.min()]
        low, high = values.min(initial=low), values.max(initial=high)
    if low > high:
        sys.exit("All ground is dry. Choose another --time, or draw the --field bed.")
    is_signed = low < 0 < high and field != "arrival_time"
    return (min(low, -high), max(high, -low)) if is_signed else (low, high)


def draw(run: Run, snapshot: Snapshot, time: float, arguments: argparse.Namespace) -> Any:
    figure = Figure(figsize=np.array(arguments.size) / DOTS_PER_INCH, dpi=DOTS_PER_INCH, layout="compressed")
    axes = figure.add_subplot()
    x, y, is_seen = lay_out(axes, run, snapshot, arguments.view)
    field = arguments.field
    cells = snapshot.cells if arguments.mesh else snapshot.shown_cells(field)
    cells = cells[is_seen[cells].all(axis=1)]
    if arguments.mesh:
        axes.add_collection(PolyCollection(np.stack([x[cells], y[cells]], axis=-1), facecolors="white",
                                           edgecolors="black", linewidths=0.4))
        return figure

    low, high = arguments.limits
    colors = colormaps["RdBu_r" if low < 0 < high else "viridis"]
    if field == "arrival_time":
        colors = colormaps["viridis"].with_extremes(under="white")
    # A triangulation may not be empty, so the first triangle is one without an area.
    triangles = np.concatenate([[[0, 0, 0]], cells[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)])
    water = axes.tripcolor(x, y, snapshot.values(field), triangles=triangles, shading="gouraud", cmap=colors,
                           vmin=low, vmax=high)
    figure.colorbar(water, label=field.replace("_", " ") + (f" ({UNITS[field]})" if field in UNITS else ""))
    axes.set_title(("until " if field in MAXIMA else "") + run.describe(time))
    return figure


def write_video(figures: Iterator[Any], path: Path) -> None:
    # Only a video needs this part of VTK.
    from vtkmodules.vtkIOOggTheora import vtkOggTheoraWriter

    writer, image = vtkOggTheoraWriter(), vtkImageData()
    writer.SetFileName(str(path))
    writer.SetRate(5)
    writer.SetInputData(image)
    for number, figure in enumerate(figures):
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        pixels = np.asarray(canvas.buffer_rgba())[::-1, :, :3]
        image.SetDimensions(pixels.shape[1], pixels.shape[0], 1)
        image.GetPointData().SetScalars(numpy_to_vtk(pixels.reshape(-1, 3), deep=True))
        if number == 0:
            writer.Start()
        writer.Write()
    writer.End()


def main() -> None:
    arguments = parse_arguments()
    picture = arguments.picture
    if not picture.parent.is_dir():
        sys.exit(f"The folder {picture.parent} does not exist.")
    if picture.suffix.lower() not in (".png", ".jpg", ".jpeg", *([".ogv"] if arguments.animate else [])):
        sys.exit("The picture must be a .png or a .jpg, or with --animate an .ogv.")
    run = Run(arguments.folder)
    frames = run.frames(arguments.field)
    if not frames:
        sys.exit("The run has not written a snapshot yet.")
    if not arguments.animate:
        wanted: float | None = arguments.time
        frames = [frames[-1 if wanted is None else int(np.argmin([abs(t - wanted) for t, _ in frames]))]]
    if not arguments.limits and not arguments.mesh:
        arguments.limits = range_of((read_snapshot(path) for _, path in frames), arguments.field)

    figures = (draw(run, read_snapshot(path), time, arguments) for time, path in frames)
    if picture.suffix.lower() == ".ogv":
        write_video(figures, picture)
    elif arguments.animate:
        for number, figure in enumerate(figures):
            figure.savefig(picture.with_suffix(f".{number:04}{picture.suffix}"))
    else:
        next(figures).savefig(picture)


if __name__ == "__main__":
    main()
