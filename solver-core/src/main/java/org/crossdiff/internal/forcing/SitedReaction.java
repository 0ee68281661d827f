package org.crossdiff.internal.forcing;

import org.crossdiff.internal.layout.MaterialMap;
import org.crossdiff.model.Reaction;

/** A reaction, and the material to which it is confined, or else {@link MaterialMap#FREE}. */
public record SitedReaction(Reaction reaction, int material) {
    /** Returns the volume in which a cell reacts, over that of its fluid. */
    double weight(int cell, MaterialMap materials) {
        return !materials.isFluid(cell)
                ? 0
                : (material == MaterialMap.FREE ? 1 : materials.share(material, cell)) / materials.porosity(cell);
    }
}
