// The layout of content.Sheet. Its strings are shown as they are, and never evaluated.
#let sheet = json(bytes(sys.inputs.sheet))
#let muted = rgb("#566574")
#let navy = rgb("#14283c")
#let hairline = 0.4pt + rgb("#c9d1da")

#set document(title: "Calculation sheet: " + sheet.title)
#set text(
  size: 8.5pt,
  font: ("Liberation Sans", "Arial", "Helvetica", "DejaVu Sans", "Noto Sans CJK JP", "Yu Gothic"),
)
#set page(paper: "a4", margin: (x: 18mm, y: 18mm), footer: context text(7.5pt, muted, grid(
  columns: (1fr, auto),
  column-gutter: 2em,
  "Clutchwright calculation sheet: " + sheet.title,
  counter(page).display("1 / 1", both: true),
)))
#set table(stroke: (_, _) => (bottom: hairline), inset: (x: 4pt, y: 3.5pt))
#set table.cell(breakable: false)
// A word wider than its column would run off the page.
#show regex("[[:alnum:]_]{24,}"): it => it.text.clusters().join(sym.zws)
#show heading.where(level: 1): it => block(
  above: 16pt, below: 7pt, width: 100%, stroke: (bottom: 1pt + navy), inset: (bottom: 4pt),
  sticky: true, text(12pt, navy, it.body),
)
#show heading.where(level: 2): it => block(above: 12pt, below: 5pt, sticky: true, text(9.5pt, it.body))

#let verdict(name) = {
  let (sign, colour) = ("pass": ("✓", "#17693a"), "fail": ("✕", "#ad2318")).at(name, default: ("?", "#7d5200"))
  text(rgb(colour), weight: "bold", sign + "\u{a0}" + upper(name.first()) + name.slice(1))
}
#let formula(body) = {
  show regex("_[a-z]+"): it => sub(typographic: false, size: 0.75em, it.text.slice(1))
  body
}
#let pairs(rows, columns: (1fr, 1fr)) = table(
  columns: columns,
  ..rows.map(((label, value)) => (text(muted, label), value)).flatten(),
)
#let beside(..cells) = grid(columns: (1fr, 1fr), column-gutter: 16pt, row-gutter: 10pt, ..cells)
#let titles(..names) = table.header(..names.pos().map(name => text(8pt, muted, weight: "bold", name)))
#let steps(listed) = table(
  columns: (25%, 1fr, auto),
  align: (left, left, right),
  ..listed.map(step => (
    step.label,
    formula(step.formula) + if step.numbers != "" { linebreak() + text(muted, "= " + step.numbers) },
    strong(step.result),
  )).flatten(),
)
#let cases(given) = if given != none {
  table(
    columns: (auto, ..given.columns.map(_ => 1fr)),
    align: (column, _) => bottom + if column == 0 { left } else { right },
    titles("Load case", ..given.columns.map(((title, unit)) => title + "\n" + unit)),
    ..given.rows.flatten(),
  )
}

#text(8pt, muted, weight: "bold", tracking: 0.5pt)[CALCULATION SHEET]
#block(above: 6pt, below: 10pt, text(17pt, navy, weight: "bold", sheet.title))
#beside(
  {
    block(above: 0pt, inset: (top: 3pt), text(12pt, verdict(sheet.verdict)))
    for finding in sheet.findings { par(finding) }
    for warning in sheet.warnings { par(strong("Warning: ") + warning) }
    v(26pt)
    grid(
      columns: (1fr, 1fr, 1fr),
      column-gutter: 8pt,
      ..("Prepared by", "Checked by", "Date").map(label => block(
        width: 100%, stroke: (top: 0.5pt + muted), inset: (top: 3pt), text(8pt, muted, label),
      )),
    )
  },
  pairs(sheet.facts, columns: (auto, 1fr)),
)

= Application
#beside([== Inputs
  #pairs(sheet.inputs)], [== Assumptions
  #list(..sheet.assumptions)])

#if sheet.mechanism.len() > 0 [
  = From the machine to the shaft
  #text(8pt, muted)[The numbers are in SI units, with speeds in rad/s. The load cases below add any
    driveline, losses and motor inertia.]
  #steps(sheet.mechanism)
]

#for half in sheet.halves [
  = #half.heading
  #if half.sharing != "" { par(half.sharing) }
  #cases(half.cases)
  #block(breakable: false, beside([== Demand at its shaft
    #pairs(half.demand)], [== Ratings used
    #pairs(half.ratings)]))
  #par(strong("Source of the ratings: ") + half.source)
  #list(..half.notes)

  == Working
  #steps(half.steps)

  == Checks and margins
  #table(
    columns: (1fr, auto, auto, auto, auto),
    align: (left, right, right, right, left),
    inset: (x: 6pt, y: 3.5pt),
    titles("Rule", "Demand", "Capacity", "Margin", "Status"),
    ..half.checks.map(check => (
      {
        strong(check.rule) + if check.case != "" { ", " + check.case } + linebreak() + text(8pt, muted, check.formula)
        if check.status != "pass" or check.is_condition { linebreak() + check.message + " " + check.remedy }
      },
      check.demand, check.capacity, check.margin_text, verdict(check.status),
    )).flatten(),
  )
  #cases(half.case_results)

  #v(8pt)
  #beside(
    ..half.plots.map(plot => block(breakable: false, {
      heading(level: 2, plot.title)
      if plot.svg != "" { image(bytes(plot.svg), format: "svg", width: 100%) }
      text(8pt, muted, plot.note)
    })),
    ..if half.results.len() > 0 { (block(breakable: false, [== Results
      #pairs(half.results)]),) },
  )
]

#if sheet.halves.len() > 0 {
  block(breakable: false, above: 16pt)[
    = Method
    #list(..sheet.methods)
    #text(8pt, muted, formula(sheet.symbols))
  ]
}
