package org.crossdiff.internal.assembly;

import org.crossdiff.internal.layout.FaceTraits;
import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.internal.share.Share;
import org.crossdiff.mesh.Grid;
import org.crossdiff.mesh.Mesh;

/** A rank's share of a mesh, what fills it, and whether that flows: all that decides how a {@link Domain} is laid out. */
public record Interior(Share share, MaterialMap materials, FaceTraits traits, boolean flows) {
    /** Returns one at rest. */
    public static Interior of(Share share, MaterialMap materials) {
        return new Interior(share, materials, FaceTraits.NONE, false);
    }

    public Mesh mesh() {
        return share.mesh;
    }

    /** A grid's own layout is the fastest, but its levels take the medium as even. A line needs none. */
    public boolean keepsRows() {
        return mesh() instanceof Grid grid
                && ((materials.isNearlyEven() && traits.isEven())
                        || (grid.dimension() == 1 && !grid.isPeriodic(0) && materials.fluid() == null));
    }
}
