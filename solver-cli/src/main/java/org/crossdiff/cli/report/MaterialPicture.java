package org.crossdiff.cli.report;

import org.crossdiff.cli.output.MaterialCells;
import org.crossdiff.internal.share.Share;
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

    /** All ranks must ask, and the lead gets the answer. */
    static PageData describe(Share share, MaterialCells medium, View fields) {
        if (share.whole.dimension() == 1) {
            return new PageData().putBinary("codes", alongLine(share.whole, medium));
        }
        if (!(share.whole instanceof Grid)) {
            return new PageData().putBinary("codes", PageData.deflate(codes(medium, fields)));
        }
        for (int limit = MAX_BLOCKS; ; limit /= 2) {
            View blocks = new SummedView(new BlockView(share, limit), share.ranks);
            byte[] codes = PageData.deflate(codes(medium, blocks));
            if (share.ranks.leadFinds(() -> codes.length <= MAX_PACKED_BYTES)) {
                return new PageData().put("view", blocks.describe()).putBinary("codes", codes);
            }
        }
    }

    static byte[] codes(MaterialCells medium, View view) {
        double[] picked = new double[view.size()];
        view.pick(cell -> medium.material().applyAsInt(cell) + 1, picked);
        byte[] codes = new byte[picked.length];
        for (int place = 0; place < codes.length; place++) {
            codes[place] = (byte) picked[place];
        }
        return codes;
    }

    private static byte[] alongLine(Mesh mesh, MaterialCells medium) {
        double[] ends = ProfileView.ends(mesh);
        double step = (ends[1] - ends[0]) / PLACES_ON_LINE;
        byte[] codes = new byte[PLACES_ON_LINE];
        for (int place = 0; place < codes.length; place++) {
            int cell = mesh.cellAt(ends[0] + (place + 0.5) * step);
            codes[place] = cell < 0 ? OUTSIDE : (byte) (medium.material().applyAsInt(cell) + 1);
        }
        return PageData.deflate(codes);
    }
}
