/** A user's flow as the faces see it: a velocity that is free of divergence, or the mobility of pores. */
@NullMarked
package org.crossdiff.internal.flow;

import org.jspecify.annotations.NullMarked;
