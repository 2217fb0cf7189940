// Draws each figure from the JSON in it. The library knows categories and series only by number: a member reaches
// it as what a formatter returns, and reaches a tooltip as a text node, so it is never taken for markup or a template.
document.querySelectorAll("figure").forEach((figure) => {
  const COLORS = ["#2f6fbf", "#e8863a", "#2a9d8f", "#c9484d", "#8566c2", "#8a6b52", "#d671b0", "#7a8594"];
  const FAINT = "#667085";
  // An axis makes room for its labels by their own font, and not by the chart's.
  const fontFamily = getComputedStyle(figure).fontFamily.replaceAll('"', "'");
  const { lines, categories, series } = JSON.parse(figure.querySelector("script").textContent);
  const several = series.length > 1 || series[0].name !== "";
  const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 6 });

  const short = (text) => {
    const letters = Array.from(text.replace(/\s+/g, " "));
    return letters.length > 36 ? letters.slice(0, 35).join("") + "…" : letters.join("");
  };
  const element = (tag, ...children) => {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  };
  const tooltip = (points) => {
    const place = points[0].dataIndex;
    const rows = points.map((point) => {
      const dot = element("i");
      dot.style.background = point.color;
      const { name, texts } = series[point.seriesIndex];
      return element("div", dot, short(name), element("b", texts[place]));
    });
    const tip = element("section", element("strong", categories[place]), ...rows);
    tip.className = "tip";
    return tip;
  };

  const categoryAxis = {
    type: "category",
    data: categories.map((_, place) => String(place)),
    inverse: !lines,
    axisTick: { show: false },
    axisLine: { lineStyle: { color: "#c9d0da" } },
    axisLabel: { color: FAINT, fontFamily, interval: lines ? "auto" : 0, formatter: (place) => short(categories[place]) },
  };
  const valueAxis = {
    type: "value",
    splitNumber: 4,
    splitLine: { lineStyle: { color: "#eef0f4" } },
    axisLabel: { color: FAINT, fontFamily, formatter: (value) => compact.format(value) },
  };
  const line = ({ values }) => ({
    type: "line",
    lineStyle: { width: categories.length > 120 ? 1.25 : 2 },
    symbol: "circle",
    showAllSymbol: true,
    // On a long axis only a value with no neighbour, which no line would show, gets a dot.
    symbolSize: (_, { dataIndex: at }) =>
      categories.length <= 40 || (values[at - 1] == null && values[at + 1] == null) ? 5 : 0,
  });
  const bar = ({ texts }) => ({
    type: "bar",
    barMaxWidth: 22,
    barGap: "12%",
    label: { show: true, position: "right", color: FAINT, fontSize: 11, formatter: ({ dataIndex }) => texts[dataIndex] },
  });

  const top = several ? 40 : 14;
  const longest = Math.max(...series.flatMap(({ texts }) => texts.slice(0, 50).map((text) => text.length)));
  const box = figure.querySelector(".chart");
  box.style.height = (lines ? 280 : top + 34 + categories.length * (series.length * 15 + 13)) + "px";
  const chart = echarts.init(box, null, { renderer: "svg" });
  chart.setOption({
    animation: false,
    color: COLORS,
    textStyle: { fontFamily },
    grid: { top, left: 8, right: lines ? 24 : Math.min(160, 12 + 7 * longest), bottom: 6, containLabel: true },
    legend: { show: several, type: "scroll", left: 0, top: 6, icon: "circle", formatter: (number) => short(series[number].name) },
    tooltip: { trigger: "axis", confine: true, axisPointer: { type: lines ? "line" : "shadow" }, formatter: tooltip },
    xAxis: lines ? categoryAxis : valueAxis,
    yAxis: lines ? valueAxis : categoryAxis,
    series: series.map((one, number) => ({ name: String(number), data: one.values, ...(lines ? line(one) : bar(one)) })),
  });
  new ResizeObserver(() => chart.resize()).observe(box);
});
