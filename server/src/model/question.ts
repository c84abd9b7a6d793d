/** What is asked of a model: a target by its number or, of a network, a set of labels. */
export interface Question {
  readonly target: number;
  readonly labels?: readonly string[];
}
