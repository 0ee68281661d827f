/** Finding what lies near a point. */
@NullMarked
package org.crossdiff.cli.search;

import org.jspecify.annotations.NullMarked;
