/** The solver of last resort for one implicit step: Newton in log u, with continuation, in double precision. */
@NullMarked
package org.crossdiff.internal.rescue;

import org.jspecify.annotations.NullMarked;
