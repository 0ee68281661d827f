package org.crossdiff.cli.output;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.crossdiff.cli.output.AtomicWriter.Content;
import org.crossdiff.internal.mesh.MeshGeometry.Shapes;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.mesh.UnstructuredMesh;

/** Writes fields as VTK XML with raw appended data: a rectilinear grid, or the true cells of an unstructured mesh. */
final class VtkFrame implements Content {
    private static final int VTK_LINE = 3;
    private static final int VTK_POLYGON = 7;

    /** Vectors interleaved at a time: few enough to stay in the first-level cache. */
    private static final int TILE = 512;

    private record Array(long bytes, Content data) {}

    private final StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    private final List<Array> arrays = new ArrayList<>();
    private long offset;

    /** Lays out a file of whatever {@code fractions[species][cell]} and {@code fluxes[species][axis][cell]} hold. */
    VtkFrame(Mesh mesh, List<String> species, double[][] fractions, double[][][] fluxes) {
        String type = mesh instanceof Grid ? "RectilinearGrid" : "UnstructuredGrid";
        xml.append(
                "<VTKFile type=\"" + type + "\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">\n");
        if (mesh instanceof Grid grid) {
            addGrid(grid);
        } else {
            addCells(((UnstructuredMesh) mesh).geometry().shapes());
        }
        addFields(species, fractions, fluxes);
        xml.append("</Piece>\n</" + type + ">\n<AppendedData encoding=\"raw\">\n_");
    }

    static String extension(Mesh mesh) {
        return mesh instanceof Grid ? ".vtr" : ".vtu";
    }

    @Override
    public void writeTo(Sink sink) throws IOException {
        sink.text(xml);
        for (Array array : arrays) {
            sink.int64(array.bytes());
            array.data().writeTo(sink);
        }
        sink.text("\n</AppendedData>\n</VTKFile>\n");
    }

    private void addGrid(Grid grid) {
        double[][] nodes = {{0}, {0}, {0}};
        for (int axis = 0; axis < grid.dimension(); axis++) {
            nodes[axis] = new double[grid.cells(axis) + 1];
            for (int i = 0; i < nodes[axis].length; i++) {
                nodes[axis][i] = grid.node(axis, i);
            }
        }
        String extent = "0 " + (nodes[0].length - 1) + " 0 " + (nodes[1].length - 1) + " 0 " + (nodes[2].length - 1);
        xml.append(
                "<RectilinearGrid WholeExtent=\"" + extent + "\">\n<Piece Extent=\"" + extent + "\">\n<Coordinates>\n");
        for (int axis = 0; axis < 3; axis++) {
            addScalars("xyz".substring(axis, axis + 1), nodes[axis]);
        }
        xml.append("</Coordinates>\n");
    }

    private void addCells(Shapes shapes) {
        int cells = shapes.start().length - 1;
        int corners = shapes.start()[cells];
        int cellType = shapes.points().length == 1 ? VTK_LINE : VTK_POLYGON;
        xml.append("<UnstructuredGrid>\n<Piece NumberOfPoints=\"" + shapes.points()[0].length + "\" NumberOfCells=\""
                + cells + "\">\n<Points>\n");
        addVectors("points", shapes.points());
        xml.append("</Points>\n<Cells>\n");
        add("Int32", "connectivity", 1, 4L * corners, sink -> sink.int32(shapes.corners(), 0, corners));
        add("Int32", "offsets", 1, 4L * cells, sink -> sink.int32(shapes.start(), 1, cells + 1));
        add("UInt8", "types", 1, cells, sink -> {
            for (int cell = 0; cell < cells; cell++) {
                sink.write(cellType);
            }
        });
        xml.append("</Cells>\n");
    }

    private void addFields(List<String> species, double[][] fractions, double[][][] fluxes) {
        List<String> wanted = new ArrayList<>();
        for (String suffix : List.of("", "_flux")) {
            for (String name : species) {
                wanted.add(Text.xml(name) + suffix);
            }
        }
        List<String> names = Text.distinct(wanted);
        xml.append("<CellData Scalars=\"" + names.get(0) + "\">\n");
        for (int i = 0; i < species.size(); i++) {
            addScalars(names.get(i), fractions[i]);
        }
        for (int i = 0; i < species.size(); i++) {
            addVectors(names.get(species.size() + i), fluxes[i]);
        }
        xml.append("</CellData>\n");
    }

    private void addScalars(String name, double[] values) {
        add("Float64", name, 1, 8L * values.length, sink -> sink.float64(values, values.length));
    }

    /** Viewers draw only vectors of three components, so missing axes are filled with zeros. */
    private void addVectors(String name, double[][] axes) {
        int count = axes[0].length;
        add("Float64", name, 3, 24L * count, sink -> {
            double[] tile = new double[3 * TILE];
            for (int from = 0; from < count; from += TILE) {
                int length = Math.min(TILE, count - from);
                for (int axis = 0; axis < axes.length; axis++) {
                    interleave(axes[axis], from, length, tile, axis);
                }
                sink.float64(tile, 3 * length);
            }
        });
    }

    private static void interleave(double[] values, int from, int length, double[] tile, int axis) {
        for (int i = 0; i < length; i++) {
            tile[3 * i + axis] = values[from + i];
        }
    }

    private void add(String type, String name, int components, long bytes, Content data) {
        xml.append("<DataArray type=\"" + type + "\" Name=\"" + name + "\" NumberOfComponents=\"" + components
                + "\" format=\"appended\" offset=\"" + offset + "\"/>\n");
        arrays.add(new Array(bytes, data));
        offset += Long.BYTES + bytes;
    }
}
