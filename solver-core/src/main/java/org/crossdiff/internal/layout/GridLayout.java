package org.crossdiff.internal.layout;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.linear.grid.GridShape;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.mesh.Grid;
import org.jspecify.annotations.Nullable;

/** Lays out this rank's slabs of a grid. */
public final class GridLayout {
    public final Layout layout;

    private final GridAxes axes;
    private final GridShape shape;
    public final @Nullable Medium medium;

    public GridLayout(GridAxes axes, MaterialMap materials, List<Contact> contacts, Workers workers) {
        this.axes = axes;
        medium = materials.isEmpty() ? null : new Medium((Grid) axes.share.mesh, materials);
        shape = axes.shape;
        layout = new Layout(axes, materials);
        int rows = shape.end(1) - shape.first(1);
        workers.forEach(
                rows * (shape.end(2) - shape.first(2)),
                (row, worker) -> placeRow(shape.first(1) + row % rows, shape.first(2) + row / rows));
        for (Contact contact : contacts) {
            if (contact.fixed()) {
                addFixed(contact);
            } else {
                layout.addFluxFace(contact);
            }
        }
    }

    /** Lists the faces of a grid that one rank holds. */
    public PlacedNetwork network() {
        int cells = layout.positions.length;
        int most = Math.addExact(Math.multiplyExact(axes.dimension, cells), layout.fixedFaces.size());
        int[] from = new int[most];
        int[] to = new int[most];
        double[] transmissibility = new double[most];
        double[] volume = new double[cells];
        int[] names = new int[layout.traits.count() > 0 ? most : 0];
        int faces = 0;
        for (int cell = 0; cell < cells; cell++) {
            volume[cell] = Aligned.get(layout.volume, layout.positions[cell]);
            int[] index = axes.indices(cell);
            double room = axes.extent[0][index[0]] * (axes.extent[1][index[1]] * axes.extent[2][index[2]]);
            for (int axis = 0; axis < axes.dimension; axis++) {
                int here = index[axis];
                int next = (here + 1) % axes.count(axis);
                if (next > here || (next < here && axes.isPeriodic(axis))) {
                    from[faces] = cell;
                    to[faces] = cell + (next - here) * axes.cellStride(axis);
                    double factor = medium == null ? 1 : medium.face(to[faces], 2 * axes.order[axis]);
                    if (names.length > 0) {
                        names[faces] = InnerFaces.forward(GridFaces.below(to[faces], axes.order[axis], axes.dimension));
                    }
                    transmissibility[faces++] =
                            room / axes.extent[axis][here] * axes.conductance[axis][here + 1] * factor;
                }
            }
        }
        for (Layout.FixedFace face : layout.fixedFaces) {
            from[faces] = layout.fixedNodes.get(face.node()).faces().get(0).cell();
            to[faces] = cells + face.node();
            if (names.length > 0) {
                names[faces] = face.face();
            }
            transmissibility[faces++] = face.transmissibility();
        }
        return new PlacedNetwork(
                new Network(
                        volume,
                        layout.fixedNodes.size(),
                        Arrays.copyOf(from, faces),
                        Arrays.copyOf(to, faces),
                        Arrays.copyOf(transmissibility, faces)),
                layout.positions,
                names);
    }

    /** Lists the positions on both sides of each face that has an own cell below it, and of those to fixed nodes. */
    public int[][] neighbours() {
        IntStream.Builder from = IntStream.builder();
        IntStream.Builder to = IntStream.builder();
        for (int index = 0; index < layout.positions.length; index++) {
            int[] at = axes.indices(layout.owned.stored(index));
            for (int axis = 0; axis < axes.dimension; axis++) {
                if (at[axis] + 1 < axes.count(axis) || (axes.isPeriodic(axis) && at[axis] > 0)) {
                    from.add(layout.positions[index]);
                    to.add(axes.position(at, axis, at[axis] + 1));
                }
            }
        }
        for (Layout.FixedFace face : layout.fixedFaces) {
            from.add(face.position());
            to.add(layout.fixedNodes.get(face.node()).position());
        }
        return new int[][] {from.build().toArray(), to.build().toArray()};
    }

    private void placeRow(int j, int k) {
        int row = shape.row(j, k);
        int cell = axes.cell(0, j, k);
        int first = layout.owned.indexOf(cell);
        int stride = axes.count(0) > 1 ? layout.owned.indexOf(cell + axes.cellStride(0)) - first : 0;
        double across = axes.extent[1][j] * axes.extent[2][k];
        double[] extent = axes.extent[0];
        for (int i = 0; i < extent.length; i++) {
            int position = row + shape.inRow(i);
            layout.positions[first + i * stride] = position;
            double factor = medium == null ? 1 : medium.mass(axes.cell(i, j, k));
            Aligned.set(layout.volume, position, extent[i] * across * factor);
        }
    }

    private void addFixed(Contact contact) {
        int side = axes.side(contact);
        int position = layout.position(contact.cell());
        int ghost = axes.position(axes.indices(contact.cell()), side / 2, side % 2 == 0 ? -1 : axes.count(side / 2));
        layout.fixedFaces.add(new Layout.FixedFace(
                position, layout.fixedNodes.size(), contact.transmissibility() / layout.unitVolume, contact.face()));
        layout.fixedNodes.add(new Layout.FixedNode(contact.boundary(), ghost, contact.point(), List.of(contact)));
    }
}
