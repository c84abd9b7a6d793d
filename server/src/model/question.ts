/** Whether a run reaches an automaton's target. A formula or game has the one target 0, which is that ∃ wins. */
export interface TargetQuestion {
  readonly kind: 'target';
  readonly target: number;
}

/** Whether the current locations of a TChecker model can carry all these labels at once. */
export interface LabelsQuestion {
  readonly kind: 'labels';
  readonly labels: readonly string[];
}

/** What is asked of a model. */
export type Question = TargetQuestion | LabelsQuestion;

export const forTarget = (target: number): TargetQuestion => ({ kind: 'target', target });
export const forLabels = (labels: readonly string[]): LabelsQuestion => ({ kind: 'labels', labels });
