package org.crossdiff.internal.layout;

import java.util.ArrayList;
import java.util.List;
import org.crossdiff.internal.lanes.Aligned;

/**
 * Where cells and boundary values lie in a field, which is an {@link Aligned} array. Volumes, areas and
 * transmissibilities are divided by {@link #unitVolume}, so that no scale of length can push a trace out of range.
 */
public final class Layout {
    public final int length;
    public final double unitVolume;

    /** The position of each of the mesh's cells. */
    public final int[] positions;

    /** Zero at the positions of padding and ghosts. */
    public final double[] volume;

    public final List<FixedNode> fixedNodes = new ArrayList<>();
    public final List<FixedFace> fixedFaces = new ArrayList<>();
    public final List<FluxFace> fluxFaces = new ArrayList<>();

    public Junctions junctions = Junctions.NONE;

    /** A position with given fractions: a ghost, or a cell whose centre is on the boundary. */
    public record FixedNode(int boundary, int position, Point point, List<Contact> faces) {}

    /** A face between an unknown cell and a fixed node. */
    public record FixedFace(int position, int node, double transmissibility) {}

    /** A face with given fluxes, and the position of the cell behind it. */
    public record FluxFace(Contact contact, int position, double area) {}

    public Layout(int length, int cells, double unitVolume) {
        this.length = length;
        this.unitVolume = unitVolume;
        positions = new int[cells];
        volume = Aligned.doubles(length);
    }

    /** Returns the power of two at or below a positive number; scaling by it is exact. */
    public static double powerOfTwo(double value) {
        return Math.scalb(1.0, Math.getExponent(value));
    }

    public void addFluxFace(Contact contact) {
        fluxFaces.add(new FluxFace(contact, positions[contact.cell()], contact.area() / unitVolume));
    }
}
