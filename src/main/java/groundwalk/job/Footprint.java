package groundwalk.job;

/**
 * The memory that some work needs.
 *
 * @param what names it in a refusal
 * @param tasks the most that can run at once
 */
public record Footprint(String what, double driverBytes, double taskBytes, int tasks) {}
