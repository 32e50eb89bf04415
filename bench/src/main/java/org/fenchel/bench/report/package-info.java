/** What was measured, as the tables and charts of a page. Nothing here measures. */
@NullMarked
package org.fenchel.bench.report;

import org.jspecify.annotations.NullMarked;
