const PATHS = {
  bookmark: "M4 2.5h8v11l-4-3-4 3z",
  burger: "M2.5 4h11M2.5 8h11M2.5 12h11",
  chart: "M3.5 13V8M8 13V3M12.5 13V6",
  chevron: "M4.5 6.5 8 10l3.5-3.5",
  dashboard: "M2.5 2.5h11v11h-11zM2.5 6.5h11M6.5 6.5v7",
  down: "M8 3v10M4 9l4 4 4-4",
  home: "M2.5 7.5 8 2.5l5.5 5v6h-11z",
  key: "M7.5 8a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0h6v2.5M11 8v2",
  logo: "M2 13V9M6 13V3M10 13V7M14 13V5",
  plus: "M8 3v10M3 8h10",
  share: "M8 10V2.5M5 5l3-3 3 3M3 9v4.5h10V9",
  up: "M8 13V3M4 7l4-4 4 4",
  warning: "M8 2 14.5 13.5h-13zM8 6.5v3M8 11.5v.1",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name, size = 16 }: { name: IconName; size?: number }) {
  return (
    <svg className={`Icon Icon-${name}`} width={size} height={size} viewBox="0 0 16 16" aria-hidden>
      <path
        d={PATHS[name]}
        fill="none"
        stroke="currentColor"
        strokeWidth={1.5}
        strokeLinecap="round"
        strokeLinejoin="round"
      />
    </svg>
  );
}
