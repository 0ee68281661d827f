package org.crossdiff.cli.report;

import java.util.function.IntUnaryOperator;
import org.crossdiff.cli.output.MaterialCells;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;

/**
 * Where the materials lie, as a byte for each place: 0 for free fluid, and else one more than the material's index.
 * It is in the page once and compresses well, so on a grid it affords far more places than a frame.
 */
final class MaterialPicture {
    private static final int MAX_BLOCKS = 1 << 22;
    private static final int MAX_PACKED_BYTES = 500_000;
    private static final int PLACES_ON_LINE = 2000;
    private static final byte OUTSIDE = (byte) 255;

    private MaterialPicture() {}

    static PageData describe(Mesh mesh, MaterialCells medium, View fields) {
        if (mesh.dimension() == 1) {
            return new PageData().putBinary("codes", alongLine(mesh, medium));
        }
        if (!(mesh instanceof Grid grid)) {
            return new PageData().putBinary("codes", packed(medium, fields.size(), fields::cellOf));
        }
        for (int limit = MAX_BLOCKS; ; limit /= 2) {
            View blocks = new BlockView(grid, limit);
            byte[] codes = packed(medium, blocks.size(), blocks::cellOf);
            if (codes.length <= MAX_PACKED_BYTES) {
                return new PageData().put("view", blocks.describe()).putBinary("codes", codes);
            }
        }
    }

    static byte code(MaterialCells medium, int cell) {
        return cell < 0 ? OUTSIDE : (byte) (medium.material().applyAsInt(cell) + 1);
    }

    private static byte[] alongLine(Mesh mesh, MaterialCells medium) {
        double[] ends = ProfileView.ends(mesh);
        double step = (ends[1] - ends[0]) / PLACES_ON_LINE;
        return packed(medium, PLACES_ON_LINE, place -> mesh.cellAt(ends[0] + (place + 0.5) * step));
    }

    private static byte[] packed(MaterialCells medium, int places, IntUnaryOperator cellOf) {
        byte[] codes = new byte[places];
        for (int place = 0; place < places; place++) {
            codes[place] = code(medium, cellOf.applyAsInt(place));
        }
        return PageData.deflate(codes);
    }
}
