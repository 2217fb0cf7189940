package org.primecube.engine;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.primecube.algebra.ir.OperationPrinter;
import org.primecube.algebra.ir.Output;
import org.primecube.io.sink.Destination;
import org.primecube.io.sink.Sinks;
import org.primecube.reference.Interpreter;
import org.primecube.reference.data.Tables;
import org.primecube.report.Report;
import org.primecube.script.Secrets;

/** One result of a script, checked and planned, and computed when it is asked for. */
public final class Result {
    /** The most lines that a trace gives one transformation, unless another number is asked for. */
    public static final int TRACE_LINES = 8;

    record Request(
            String statement, Output output, @Nullable Destination destination) {}

    private final Request request;
    private final Answer answer;
    private final Sinks sinks;
    private final Tables tables;
    private final Jobs jobs;

    Result(Request request, Answer answer, Sinks sinks, Tables tables) {
        this.request = request;
        this.answer = answer;
        this.sinks = sinks;
        this.tables = tables;
        this.jobs = new Jobs(sinks.spark().sparkContext(), request.statement());
    }

    /** The statement as written, on one line and without comments. */
    public String statement() {
        return request.statement();
    }

    /** The path or table that the result is written to. */
    public Optional<String> destination() {
        return Optional.ofNullable(request.destination()).map(Destination::toString);
    }

    /** Whether the result's statement ends in {@code write}. */
    public boolean isWritten() {
        return request.destination() != null;
    }

    /** Writes the result, and returns the number of its rows. */
    public long write() {
        Destination destination = requireNonNull(request.destination());
        return run(() -> {
            if (!destination.isReport()) {
                return sinks.write(destination.isOrdered() ? answer.inOrder() : answer.inAnyOrder(), destination);
            }
            Report report = Report.of(request.statement(), request.output(), answer.inOrder());
            sinks.write(report.html(), destination);
            return (long) report.rows();
        });
    }

    public List<String> columns() {
        return request.output()
                .columns()
                .orElseGet(() -> List.of(jobs.run(answer::inAnyOrder).columns()));
    }

    public Dataset<Row> dataset() {
        answer.isHandedOut();
        return jobs.run(answer::inAnyOrder);
    }

    public List<Row> first(int count) {
        return run(() -> answer.inOrder().takeAsList(count));
    }

    private <T> T run(Supplier<T> action) {
        return jobs.run(() -> {
            T outcome = action.get();
            answer.hasRun();
            return outcome;
        });
    }

    /** All the rows in order, of which the driver holds one partition at a time. */
    public Iterator<Row> rows() {
        return jobs.iterate(() -> answer.inOrder().toLocalIterator(), answer::hasRun);
    }

    public String explain() {
        StringBuilder text = new StringBuilder(request.statement()).append("\n\nOperations\n");
        for (OperationPrinter printer : OperationPrinter.of(request.output().log())) {
            text.append(("-- " + printer.operation().title() + "\n| " + printer.block()).indent(2));
        }
        return text.append("\nPasses\n").append(answer.passes().indent(2)).toString();
    }

    public String trace() {
        return trace(TRACE_LINES);
    }

    /** Each transformation's value in each cell, in at most {@code limit} lines. The reference engine gives it, whichever computes the rows. */
    public String trace(int limit) {
        return request.statement() + "\n\n" + new Interpreter(request.output(), tables).trace(limit);
    }

    public String sparkPlan() {
        return Secrets.hide(answer.sparkPlan());
    }
}
