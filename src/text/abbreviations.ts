/** Model-written lists of the words whose full stop is no sentence end: always, or only before a number. */
interface Lists {
  always: string;
  beforeNumber: string;
}

const COMMON: Lists = { always: 'Dr Prof Mr Mrs Ms St vs', beforeNumber: 'Nr nr Art art Fig fig Vol vol pp' };

const LISTS: ReadonlyMap<string, Lists> = new Map(
  Object.entries({
    en: {
      always:
        'Messrs Mx Drs Rev Fr Hon Pres Gov Sen Rep Amb Gen Col Maj Capt Lt Sgt Cpl Adm Cmdr Det Insp Supt ' +
        'Jr Sr Mt Ft Bros Corp Dept Univ v cf viz approx',
      beforeNumber: 'No Nos no p ch Ch sec Sec para Eq ca Jan Feb Mar Apr Jun Jul Aug Sep Sept Oct Nov Dec',
    },
    de: {
      always:
        'Hr Hrn Fr Frl Dipl Ing Mag med jur phil rer nat Hl hl Mio Mill Mrd Tsd bzw ca usw etc ggf evtl vgl Vgl ' +
        'inkl exkl zzgl bzgl bspw sog ehem geb gest gem lt insb einschl engl frz dt Hrsg Abt Str Nr Co Gebr',
      beforeNumber: 'Abs Abb Bd Kap Tab Ziff Tel Az Rn max min rd Jan Feb Febr Apr Aug Sep Sept Okt Nov Dez',
    },
    nl: {
      always:
        'dhr Dhr mevr Mevr mw Mw mej dr drs Drs ir Ir ing mr prof ds mgr jhr Jr jr sr bijv Bijv bv ca enz ' +
        'evt incl excl resp vgl zgn ong mln mld afd gem',
      beforeNumber: 'blz pag p hfst tel max min jan feb mrt apr jun jul aug sep sept okt nov dec',
    },
    fr: {
      always: 'MM Mme Mmes Mlle Me Mgr Pr Ste av bd boul cf Cf env ex apr éd coll dir trad resp',
      beforeNumber: 'p chap t no tél janv févr avr juil sept oct nov déc',
    },
    es: {
      always:
        'Sr Sra Sres Sras Srta Dra Dña Lic Ing Arq Gral Excmo Excma Ilmo Ud Uds Vd Vds Sto Sta Av Avda EE ' +
        'Cía Dpto aprox ej cf',
      beforeNumber: 'núm Núm No pág págs p cap tel ene feb abr ago sept oct nov dic',
    },
    it: { always: 'Sig sig Sigg Dott dott prof Avv avv Ing ing On on Mons cfr es', beforeNumber: 'n p pag cap tel' },
    pt: { always: 'Sr Sra Srs Dra Profa Eng Exmo Exma Av Sto Sta ex cf', beforeNumber: 'n p pág cap tel' },
  }),
);

/** Languages that write an ordinal number with a full stop, as in "3. Mai". */
const DOTTED_ORDINALS: ReadonlySet<string> = new Set('de cs sk sl hr hu fi et lv da no nb nn is tr'.split(' '));

/** Languages that space abbreviations of single small letters, as in "z. B.". */
const SMALL_INITIALS: ReadonlySet<string> = new Set(['de', 'cs', 'sk', 'pl', 'ru', 'uk']);

export class Abbreviations {
  private readonly always: ReadonlySet<string>;
  private readonly beforeNumber: ReadonlySet<string>;
  private readonly initial: RegExp;
  private readonly dottedOrdinals: boolean;

  constructor(code: string, extra: readonly string[] = []) {
    const words = (kind: keyof Lists): string[] =>
      [COMMON, LISTS.get(code)].flatMap((lists) => lists?.[kind].split(' ') ?? []);
    this.always = new Set([...words('always'), ...extra.map((word) => word.replace(/\.$/, ''))]);
    this.beforeNumber = new Set(words('beforeNumber'));
    this.initial = SMALL_INITIALS.has(code) ? /^[\p{Lu}\p{Ll}]$/u : /^\p{Lu}$/u;
    this.dottedOrdinals = DOTTED_ORDINALS.has(code);
  }

  /** Whether the full stop after `stem` belongs to it, given the next token. */
  keepsStop(stem: string, next: string): boolean {
    return (
      /^\p{Ll}/u.test(next) ||
      this.always.has(stem) ||
      this.initial.test(stem) ||
      (stem.includes('.') && /\p{L}/u.test(stem)) ||
      (this.beforeNumber.has(stem) && /^\d/.test(next)) ||
      (this.dottedOrdinals && /^([1-9]\d?|[IVX]+)$/.test(stem))
    );
  }
}
