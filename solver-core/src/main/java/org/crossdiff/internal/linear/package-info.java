/** Newton's linear systems in single precision, and the bridge to MTJ. Knows nothing of mixtures. */
@NullMarked
package org.crossdiff.internal.linear;

import org.jspecify.annotations.NullMarked;
