package groundwalk.format;

/** Whether site 0 is the last letter of a label and the lowest bit of an index, or the reverse. */
public enum BitOrder {
  LITTLE,
  BIG;

  public BitOrder other() {
    return this == LITTLE ? BIG : LITTLE;
  }
}
