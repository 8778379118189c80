// The runs that every change must pass: problems that were once lost or falsely claimed, and quick ones of each kind.
import type { Derivatives } from './solve.js';

export interface Case {
  readonly name: string;
  readonly derivatives: Derivatives;
  /** An honest failure is accepted. */
  readonly mayFail?: boolean;
}

const cases = (derivatives: Derivatives, names: string): Case[] =>
  names.split(/\s+/).map((name) => ({ name, derivatives }));

/** Every fifth of the problems that are solved in a fraction of a second. */
const QUICK = `3pk allinit avgasb box2 bt6 chaconn2 csfi1 denschnf dual3 elec25 ex14_2_1 ex2_1_10 ex2_1_6 ex3_1_4
  ex4_1_9 ex6_2_12 ex6_2_8 ex7_2_8 ex8_1_6 ex8_4_8 ex8_5_6 ex9_2_3 explin2 fletchcr gridnetg gulf
  hatflde heart8ls himmelbe himmelp1 hong hs004 hs009 hs014 hs019 hs026 hs031 hs037 hs042 hs048 hs053
  hs059 hs064 hs071 hs076 hs081 hs088 hs093 hs099 hs102 hs107 hs111lnp hs118 hs3mod hydro linspanh
  matrix2 mhw4d mwright optctrl3 palmer1e palmer4 palmer6c pentagon portfl1 powellsq qp5 rbrock sim2bqp
  sineval try-b weeds`;

export const SAMPLE: Case[] = [
  ...cases('hessian', QUICK),
  ...cases('hessian', 'palmer7e watson'),
  ...cases('gradient', 'hadamals bt13 makela4 deconvu nondquar'),
  { name: 'djtl', derivatives: 'none', mayFail: true },
];
