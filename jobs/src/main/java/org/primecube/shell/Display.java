package org.primecube.shell;

import java.io.IOException;
import org.primecube.engine.Result;

/** How the shell speaks to its user. */
public interface Display {
    /** Shows the result, or writes it where its statement says. */
    void deliver(Result result) throws IOException;

    /** Prints lines that were asked for. */
    void print(String lines) throws IOException;

    /** Tells of something done. It is no result, so it stays out of standard output. */
    void note(String lines);

    void fail(Throwable fault);

    /** Work starts that may take long. */
    void busy();

    void idle();
}
