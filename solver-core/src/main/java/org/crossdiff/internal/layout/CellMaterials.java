package org.crossdiff.internal.layout;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.crossdiff.internal.parallel.Ranks;
import org.crossdiff.internal.parallel.Workers;
import org.crossdiff.internal.share.Share;
import org.crossdiff.internal.share.Windows;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;
import org.crossdiff.model.InvalidInputException;
import org.crossdiff.model.Material;
import org.crossdiff.model.Region;
import org.jspecify.annotations.Nullable;

/** One material in each cell that a share holds, with the properties at its centre. Ranges and uses are those of all ranks. */
final class CellMaterials extends MaterialMap {
    private static final int TILE = 1 << 16;

    final CellSet allFluid;

    /** By cell, one more than its material. */
    private final byte[] codes;

    private final Share share;
    private final Mesh mesh;
    private final boolean hasSolids;

    /** By code or, if any material varies in space, by cell. The resistivities are by axis, which may share rows. */
    private final double[] porosity;

    private final double[][] resistivity;
    private final boolean varies;

    /** By code, its cells on all ranks. */
    private final long[] uses;

    CellMaterials(Share share, List<Material> materials, Workers workers) {
        super(materials);
        this.share = share;
        mesh = share.mesh;
        materials.forEach(this::requirePlace);
        varies = variesInSpace();
        codes = new byte[mesh.cellCount()];
        porosity = new double[varies ? codes.length : materials.size() + 1];
        boolean byAxis =
                materials.stream().anyMatch(material -> material.tortuosity().size() > 1);
        resistivity = new double[mesh.dimension()][];
        Arrays.setAll(resistivity, axis -> axis == 0 || byAxis ? new double[porosity.length] : resistivity[0]);
        List<IntPredicate> claims = materials.stream().map(this::claims).toList();
        long[] bits = new long[codes.length / Long.SIZE + 1];
        Properties.Range[] ranges = new Properties.Range[(codes.length - 1) / TILE + 1];
        long[][] counts = new long[ranges.length][];
        workers.forEach(ranges.length, (tile, worker) -> {
            int end = Math.min(codes.length, (tile + 1) * TILE);
            claim(claims, tile * TILE, end);
            markFluid(tile * TILE, end, bits);
            counts[tile] = countOwn(tile * TILE, end);
            ranges[tile] = varies ? describeCells(tile * TILE, end) : new Properties.Range();
        });
        uses = share.ranks.sums(IntStream.rangeClosed(0, materials.size())
                .mapToLong(code ->
                        Arrays.stream(counts).mapToLong(inTile -> inTile[code]).sum())
                .toArray());
        Arrays.stream(ranges).forEach(range::add);
        if (!varies) {
            describeCodes();
        }
        range.complete(varies ? share.ranks : Ranks.ONE);
        allFluid = new CellSet(bits);
        hasSolids = IntStream.range(0, uses.length).anyMatch(code -> uses[code] > 0 && isSolid(code));
        if (IntStream.range(0, uses.length).allMatch(code -> uses[code] == 0 || isSolid(code))
                && !share.ranks.arePlanned()) {
            throw new InvalidInputException(
                    "material", "every cell is solid; leave some to a porous material, or to free fluid");
        }
    }

    @Override
    public int material(int cell) {
        return code(cell) - 1;
    }

    @Override
    public double porosity(int cell) {
        return porosity[varies ? cell : code(cell)];
    }

    /** Returns 0 in a solid. */
    @Override
    public double resistivity(int cell, int axis) {
        return resistivity[axis][varies ? cell : codes[cell] & 0xFF];
    }

    @Override
    public Pores pores(int cell, int axis) {
        return material(cell) == FREE
                ? Pores.FREE
                : Pores.of(materials.get(material(cell)), Point.centre(mesh, cell), axis, resistivity(cell, axis));
    }

    @Override
    public @Nullable CellSet fluid() {
        return hasSolids ? allFluid : null;
    }

    @Override
    public boolean isUsed(int material) {
        return uses[material + 1] > 0;
    }

    @Override
    public double[] volumes() {
        double[] byCode = new double[materials.size() + 1];
        int row = mesh instanceof Grid grid ? grid.cells(0) : 1;
        double[] extents = new double[row];
        Arrays.setAll(extents, i -> mesh.volume(i) / mesh.volume(0));
        double[] inRow = new double[byCode.length];
        for (int first = 0; first < codes.length; first += row) {
            for (int i = 0; i < row; i++) {
                inRow[code(first + i)] += extents[i];
            }
            double unit = mesh.volume(first);
            Arrays.setAll(byCode, code -> byCode[code] + unit * inRow[code]);
            Arrays.fill(inRow, 0);
        }
        double[] volumes = Arrays.copyOfRange(byCode, 1, byCode.length + 1);
        volumes[materials.size()] = byCode[0];
        return volumes;
    }

    private int code(int cell) {
        return codes[cell] & 0xFF;
    }

    private void requirePlace(Material material) {
        Properties.requireAxes(material, mesh);
        boolean placed = material.region().isPresent() || material.cells().isPresent();
        if (mesh instanceof Grid ? !placed : !placed || material.isSolid()) {
            throw new InvalidInputException(
                    "material." + material.name(),
                    mesh instanceof Grid
                            ? "a grid has no named regions; say where the material lies"
                            : "a solid or a named region shapes the cells; pass the materials to readGmsh, or leave a"
                                    + " solid out of cells that you build");
        }
    }

    /** Returns a test of the share's cells. */
    private IntPredicate claims(Material material) {
        Region region = material.region().orElse(null);
        IntPredicate claims = region == null
                ? Windows.narrowed(material.cells().orElseThrow(), share, "material." + material.name())
                : cell -> region.contains(mesh.centre(cell, 0), mesh.centre(cell, 1), mesh.centre(cell, 2));
        return share.isWindow() ? cell -> share.holds(cell) && claims.test(cell) : claims;
    }

    private void claim(List<IntPredicate> claims, int first, int end) {
        for (int index = 0; index < materials.size(); index++) {
            IntPredicate isClaimed = claims.get(index);
            byte code = (byte) (index + 1);
            for (int cell = first; cell < end; cell++) {
                codes[cell] = isClaimed.test(cell) ? code : codes[cell];
            }
        }
    }

    private void markFluid(int first, int end, long[] bits) {
        long[] holdsFluid = new long[materials.size() + 1];
        Arrays.setAll(holdsFluid, code -> isSolid(code) ? 0 : 1);
        for (int from = first; from < end; from += Long.SIZE) {
            long word = 0;
            for (int cell = from; cell < Math.min(end, from + Long.SIZE); cell++) {
                word |= holdsFluid[codes[cell] & 0xFF] << cell;
            }
            bits[from / Long.SIZE] = word;
        }
    }

    /** Returns how many own cells have each code. */
    private long[] countOwn(int first, int end) {
        long[] counts = new long[materials.size() + 1];
        share.forOwn(first, end, (from, to) -> {
            for (int cell = from; cell < to; cell++) {
                counts[codes[cell] & 0xFF]++;
            }
        });
        return counts;
    }

    private Properties.Range describeCells(int first, int end) {
        Properties.Range seen = new Properties.Range();
        Properties at = new Properties(mesh.dimension());
        for (int cell = first; cell < end; cell++) {
            if (!isSolid(code(cell))) {
                keep(cell, code(cell), Point.centre(mesh, cell), at);
                if (share.owns(cell)) {
                    seen.add(at, 1);
                }
            }
        }
        return seen;
    }

    private void describeCodes() {
        for (int code = 0; code < uses.length; code++) {
            if (!isSolid(code)) {
                Properties at = keep(code, code, Point.centre(mesh, 0), new Properties(mesh.dimension()));
                if (uses[code] > 0) {
                    range.add(at, (double) uses[code]);
                }
            }
        }
    }

    private Properties keep(int index, int code, Point point, Properties at) {
        porosity[index] = (code == 0 ? at.free() : at.of(materials.get(code - 1), point)).porosity;
        for (int axis = 0; axis < resistivity.length; axis++) {
            resistivity[axis][index] = at.resistivity[axis];
        }
        return at;
    }

    private boolean isSolid(int code) {
        return code > 0 && materials.get(code - 1).isSolid();
    }
}
