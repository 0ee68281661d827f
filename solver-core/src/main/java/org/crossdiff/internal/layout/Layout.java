package org.crossdiff.internal.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.crossdiff.internal.lanes.Aligned;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Reduction;
import org.crossdiff.internal.parallel.Tiling;
import org.crossdiff.internal.share.Share;

/**
 * Where cells and boundary values lie in a field, which is an {@link Aligned} array. Volumes, areas and
 * transmissibilities are divided by {@link #unitVolume}, so that no scale of length can push a trace out of range.
 *
 * <p>A field holds the cells that this rank owns, and ghosts around them. It lists only the boundary of those cells.
 */
public final class Layout {
    /** So far outside any array that using it throws. */
    private static final int ELSEWHERE = Integer.MIN_VALUE / 2;

    public final Share share;
    public final Ranks ranks;
    public final int length;

    public final MaterialMap materials;

    /** The fluid cells of the whole mesh, and the length of a field that held them all. */
    public final long cells;

    public final long wholeLength;

    /** The fluid cells of the ranks before this one. */
    public final long cellsBefore;

    public final double unitVolume;
    public final OwnedCells owned;

    /** The positions of the owned cells, in the mesh's order. On one rank, that is the position of each cell. */
    public final int[] positions;

    /** All positions but the ghosts between ranks, in tiles that do not depend on the ranks. */
    public final Tiling tiles;

    /** That of the fluid. It is zero at the positions of padding and ghosts. */
    public final double[] volume;

    private final boolean isOneRow;

    /** The length of a grid's slabs, if all have the same volumes; otherwise the whole length. */
    private final int period;

    public final List<FixedNode> fixedNodes = new ArrayList<>();
    public final List<FixedFace> fixedFaces = new ArrayList<>();
    public final List<FluxFace> fluxFaces = new ArrayList<>();

    public Junctions junctions = Junctions.NONE;
    public FaceTraits traits = FaceTraits.NONE;

    /** A position with given fractions: a ghost, or a cell whose centre is on the boundary. */
    public record FixedNode(int boundary, int position, Point point, List<Contact> faces) {}

    /** A face between an unknown cell and a fixed node; {@code face} names it for {@link FaceTraits}. */
    public record FixedFace(int position, int node, double transmissibility, int face) {}

    /** A face with given fluxes or an {@linkplain Contact#isOpening opening}, and the position of the cell behind it. */
    public record FluxFace(Contact contact, int position, double area) {}

    /** For cells that are laid out as a graph. All ranks must call. */
    public Layout(int length, Share share, double unitVolume, MaterialMap materials) {
        this.materials = materials;
        this.share = share;
        isOneRow = false;
        period = length;
        ranks = share.ranks;
        this.length = length;
        this.unitVolume = unitVolume;
        wholeLength = ranks.sum(length);
        owned = new OwnedCells(share, materials.fluid());
        cells = ranks.sum(owned.count());
        cellsBefore = ranks.before(owned.count());
        positions = new int[owned.count()];
        tiles = Tiling.of(length, Aligned.BLOCK);
        volume = Aligned.doubles(length);
    }

    Layout(GridAxes axes, MaterialMap materials) {
        this.materials = materials;
        isOneRow = axes.dimension == 1;
        share = axes.share;
        ranks = share.ranks;
        length = axes.shape.length();
        double[] extents = axes.extent[axes.shape.slabAxis()];
        boolean repeats =
                !isOneRow && materials.isEmpty() && Arrays.stream(extents).allMatch(extent -> extent == extents[0]);
        period = repeats ? axes.shape.stride(axes.shape.slabAxis()) : length;
        cells = axes.grid.totalCells();
        unitVolume = axes.unitVolume;
        wholeLength = axes.shape.positions();
        owned = new OwnedCells(axes);
        cellsBefore = ranks.before(owned.count());
        positions = new int[owned.count()];
        tiles = axes.shape.tiles(true);
        volume = Aligned.doubles(length);
    }

    /** Returns the tile to take at a turn. On a line, a thread then gets both parities of the same stretch. */
    public int tileAt(int turn) {
        return isOneRow ? turn / 2 + turn % 2 * ((tiles.count() + 1) / 2) : turn;
    }

    /** Returns the first place in {@link #volume} that has the same block as {@code at}. It tends to be in the cache. */
    public int volumeAt(int at) {
        return at < period || at + Aligned.BLOCK > length - period ? at : period + at % period;
    }

    public static boolean isHere(int position) {
        return position != ELSEWHERE;
    }

    /** Returns the position of one of the share's cells. That of a solid one, or of another rank's, is not {@linkplain #isHere here}. */
    public int position(int cell) {
        int index = owned.indexOf(cell);
        return index < 0 ? ELSEWHERE : positions[index];
    }

    /** The same for one of the whole mesh's fluid cells, which are counted in its order. */
    public int positionOfFluid(long index) {
        if (materials.fluid() == null) {
            int cell = share.cellOf(index);
            return cell == Share.NONE ? ELSEWHERE : position(cell);
        }
        long own = index - cellsBefore;
        return own >= 0 && own < positions.length ? positions[(int) own] : ELSEWHERE;
    }

    /** Searches for the mesh's cell at a position, which holds one. */
    public int cellAt(int position) {
        int index = 0;
        while (positions[index] != position) {
            index++;
        }
        return owned.stored(index);
    }

    /** Returns the indices of one boundary's flux faces. */
    public int[] fluxFacesOf(int boundary) {
        return IntStream.range(0, fluxFaces.size())
                .filter(face -> fluxFaces.get(face).contact.boundary() == boundary)
                .toArray();
    }

    /** Returns the indices of the flux faces that are openings. */
    public int[] openings() {
        return IntStream.range(0, fluxFaces.size())
                .filter(face -> fluxFaces.get(face).contact.isOpening())
                .toArray();
    }

    /** Returns about the transmissibility between an opening and the cells that it feeds, however near its own cell's centre is. */
    public double reachOf(FluxFace face) {
        Contact contact = face.contact;
        return contact.transmissibility() / unitVolume * (contact.touchesCentre() ? Contacts.LEAST_DEPTH : 1);
    }

    /** Returns whether all that crosses the boundary is known beforehand. All ranks must ask. */
    public boolean isSealed() {
        return ranks.all(fixedNodes.isEmpty() && fluxFaces.stream().noneMatch(face -> face.contact.leaks()));
    }

    /** Returns a reduction over {@link #tiles}. */
    public Reduction reduction(int quantities) {
        return new Reduction(quantities, tiles.count(), ranks);
    }

    /** Returns the power of two at or below a positive number; scaling by it is exact. */
    public static double powerOfTwo(double value) {
        return Math.scalb(1.0, Math.getExponent(value));
    }

    public void addFluxFace(Contact contact) {
        fluxFaces.add(new FluxFace(contact, position(contact.cell()), contact.area() / unitVolume));
    }
}
