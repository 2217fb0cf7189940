package org.primecube.engine;

import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.primecube.plan.Planner;
import org.primecube.plan.ir.Plan;
import org.primecube.plan.ir.PlanPrinter;
import org.primecube.spark.PlanCompiler;
import org.primecube.spark.check.ScanWarnings;
import org.primecube.spark.operator.ResultColumns;

/** A result of the Spark engine. */
record SparkAnswer(
        Plan plan, Supplier<ResultColumns> shown, PlanCompiler describing, Planner planner, ScanWarnings warnings)
        implements Answer {
    @Override
    public void hasRun() {
        warnings.reportAfter(plan);
    }

    @Override
    public void isHandedOut() {
        warnings.reportAsScansEnd();
    }

    @Override
    public Dataset<Row> inOrder() {
        return shown.get().inOrder();
    }

    @Override
    public Dataset<Row> inAnyOrder() {
        return shown.get().inAnyOrder();
    }

    @Override
    public String passes() {
        return PlanPrinter.print(plan, describing::method, planner::passedOver);
    }

    @Override
    public String sparkPlan() {
        return describing.describe(plan);
    }
}
