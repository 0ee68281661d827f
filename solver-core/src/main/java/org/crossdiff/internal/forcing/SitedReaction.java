package org.crossdiff.internal.forcing;

import org.crossdiff.model.Reaction;

/** A reaction, and the material to which it is confined, or else {@link MaterialMap#FREE}. */
public record SitedReaction(Reaction reaction, int material) {}
