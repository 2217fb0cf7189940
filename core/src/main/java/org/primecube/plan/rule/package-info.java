/**
 * Internal. The planner's rules, each of which rewrites one pattern.
 *
 * <p>May use {@code plan.ir}, and what plan may use of other top-level packages.
 */
@NullMarked
package org.primecube.plan.rule;

import org.jspecify.annotations.NullMarked;
