package org.primecube.io.infer;

/** The order of the day, the month and the year in a date such as 03/04/2024. */
public enum DateOrder {
    DMY,
    MDY,
    YMD
}
