/** How cells and faces lie in memory and across ranks. */
@NullMarked
package org.crossdiff.internal.layout;

import org.jspecify.annotations.NullMarked;
