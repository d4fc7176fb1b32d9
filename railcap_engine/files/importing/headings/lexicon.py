"""The words that people use in headings, in Russian, Uzbek and English.

Uzbek is listed in Latin letters and matches Cyrillic too. A star stands for any ending.
"""

FILLER = "filler"

CONCEPTS = {
    FILLER: (
        "the of in on at for and or by with per its на по для при за из во со или va uchun bo'yicha"
        " bilan ham name names наим наимен* назван* nomi nomlari пп tr"
    ),
    "even": "even чет четн* чт tч tчет tчетн* juft*",
    "odd": "odd uneven неч нечет нечетн* нечт нч tн tнч tнеч* toq toqi toqda",
    "there": "туда прямое прямом outbound outward borish borishda",
    "back": "обратно обратное обратном обратного назад inbound return qaytish* teskari orqaga",
    "date": "date dates дата даты дату sana sanasi",
    "by mass": "bymass",
    "conventional": "усл условн* shartli",
    "direction": "direction* dir направл* напр yo'nalish* tomon*",
    "time": "time times duration* врем* вр продолжительн* длительн* vaqt* davomiyl*",
    "run": (
        "run running travel* journey ход хода ходу ходов* следован* движен* проследован*"
        " tx тход* yurish* harakat*"
    ),
    "pure": "pure net чист* sof",
    "freight": "freight goods cargo гр груз грузов* yuk",
    "passenger": (
        "passenger* pass pax пас пасс* пс yo'lovchi* скорый скорые скорых скорого express"
        " afrosiyob* афросиаб* афросиеб* шарк насаф тальго talgo sharq nasaf"
        " электропоезд* электрич электричка электрички"
        " электричек elektropoyezd* мвпс emu tezyurar*"
    ),
    "suburban": "suburban commuter приг пригород* shaharatrof*",
    "high-speed": "highspeed высокоскор* скоростн*",
    "light engine": "одиночн* резервом yakka lightengine*",
    "current": "current existing present действующ* существующ* сущ текущ* mavjud hozirgi joriy",
    "section": "section sections stretch* segment* перегон* перег peregon*",
    "line": "line участок участка участке участки участков участку uchastka* линия линии liniya*",
    "station": "station stations stn ст станц станция станции станций станцию stansiya* bekat*",
    "from": "from origin от откуда dan qayerdan stansiyadan bekatdan",
    "to": "to до куда gacha qayerga qayergacha stansiyagacha stansiyaga bekatgacha",
    "length": (
        "length* len distance* dist длина длины длине длиной дл длин протяж* расст* uzunl* masofa*"
    ),
    "post": (
        "post chainage milepost* пк pk picket* kilometrage cumulative километраж* пикет* ординат*"
        " координат* нарастающ* накоплен* piket* ordinata* koordinata*"
    ),
    "train": "train trains поезд* poyezd* состав состава составе составов tarkib*",
    "wagon": "wagon* car cars ваг вагон вагона вагоны вагонов вагонах vagonlar* vagonning",
    "locomotive": "locomotive* loco locos лок локомотив* электровоз* тепловоз* elektrovoz*",
    "type": (
        "type types kind тип типа типы род рода вид серия серии tur turi turlari seriya* rusum*"
    ),
    "category": "category categories категор* кат toifa*",
    "track": "track tracks путь пути путей yo'l yo'li yo'llar* yo'lning",
    "main": "main главн* гл bosh asosiy",
    "park": "park parks yard парк парка парки парков parki parklar*",
    "hump": "hump горка горки горке tepali*",
    "lead": "lead вытяж* tortishyo'li",
    "number": "number no nr num № # номер* ном raqam*",
    "count": "count qty quantity колич* кол число числа размеры размеров soni miqdor*",
    "day": "day days daily сут сутки суток суточн* sutka*",
    "with additions": "withadditions",
    "code": "code index код коды еср индекс* kodi",
    "pairs": "pair pairs пар пары парах juftlik*",
    "mass": (
        "mass weight* масса массы массе массой вес веса весе весом весов* og'irl* vazn* massasi"
    ),
    "load": "load loading нагрузк* нагр yuklam* yuklanish*",
    "axle": (
        "axle axles ось оси осей осн осность осевая осевой o'q o'qi o'qqa o'qlar* o'qdagi o'qli"
    ),
    "share": "share shares proportion percentage доля доли процент* ulush* foizi",
    "speed": "speed speeds velocity скорость скорости скоростью скор tezlik* tezligi*",
    "grade": "grade* gradient* slope уклон* подъем* крутизн* nishab* qiyalik*",
    "curve": "curve* крив* egri*",
    "radius": "radius* радиус*",
    "effort": "effort force сила силы усили* kuch kuchi",
    "power": "power мощн* quvvat*",
    "design": "design rated расчетн* расч hisobiy",
    "useful": "useful usable полезн* foydali полез*",
    "period": "period* cycle период* davr*",
    "interval": "interval* интервал* инт oraliq*",
    "capacity": "capacity throughput пропускн* провозн* способн* qobiliyat* o'tkazuvchan*",
    "start": "start accel* разгон* разг tezlanish* tezlashish* tp tраз tразг",
    "stop": (
        "stop decel* замедл* зам sekinlanish* sekinlash* торможени* tormozlan* braking tз tзам"
    ),
    "dwell": "dwell* stopping standing простой простоя стоянк* turish* turgan to'xtash*",
    "arrival": "arrival* arr arrive* приб прибыт* kelish* kelgan прибы* keldi kelishi",
    "departure": (
        "departure* dep depart* отпр отправл* jo'nash* jo'nagan jo'natish* jo'natil* ketish*"
        " ketgan отправ* убы* jo'nadi ketdi"
    ),
    "window": "window* окно окна окон okno* oyna",
    "factor": "factor coefficient* coef coeff коэф* koeffitsiyent*",
    "total": "total* sum итого всего сумм* jami* yig'indi*",
    "difference": "difference change saving* разниц* разност* отклонен* эконом* сокращен* farq*",
    "remark": "note notes remark* comment* примеч* прим izoh* eslatma*",
    "prime": "oneprime",
    "double prime": "twoprimes",
    "numerator": "numerator числител* surat*",
    "denominator": "denominator знаменател* maxraj*",
    "starting": "трог* qo'zg'al* starting",
    "greatest": "max maximum макс максим* наиб наибольш* maksimal greatest longest",
    "least": "minimum миним* наименьш* minimal shortest",
}

QUANTITIES = frozenset(
    {
        *("time", "length", "post", "number", "count", "code", "pairs", "mass", "load", "share"),
        *("speed", "grade", "curve", "radius", "effort", "power", "period", "interval"),
        *("capacity", "start", "stop", "dwell", "window", "factor", "total", "difference"),
        *("remark", "day", "with additions", "main", "date", "conventional"),
    }
)
"""A heading with one of these to spare is about something else: "Speed, even" is no time."""

NOT_FREIGHT = frozenset({"passenger", "suburban", "high-speed", "light engine"})

PRIMES = (
    (r"\b[tт](?:['′]{1,2}|[\"″”]) ?(?=[чн])", "t"),
    (r"(?<![+] )(?<![+])\b[tт][xх]?(?:['′]{2}|[\"″”])[xх]?(?! ?\+|\w)", " run twoprimes "),
    (r"(?<![+] )(?<![+])\b[tт][xх]?['′][xх]?(?! ?\+|['′\w])", " run oneprime "),
)
"""The textbooks' t' and t'', applied before apostrophes are dropped."""

REWORDINGS = (
    (r"^(t/r|т/р|№№)$", "№"),
    (r"^(km|км)\.? (?=from|to|от|до|нач|кон)", "post "),
    (r"\bblock section|\b(stansiya|bekat|станция|бекат)\w* (oralig|оралиғ|оралиг)\w*", "section"),
    (r"\b(oraliq|орали[қк]) (?=masofa|масофа)", ""),
    (r"\bτ ?ск?\b", "интервал скрещения"),
    (r"\bτ ?нп?\b", "интервал неодновременного прибытия"),
    (r"^τ ?пс?$", "интервал попутного следования"),
    (r"\bτ\w{0,4}", ""),
    (r"(?<=^уклон) +тыс\w*\.?", ""),
    (r"^α ?н$", "reliability"),
    (r"\bдлительного (?=расчетного)|\bпо дизел\w+", ""),
    (r"\bг/п\b", "грузоподъемность"),
    (r"\b(yuk )?ko.?taruvchan\w*", "грузоподъемность"),
    (r"\bколесн\w+ пар\w*", "axle"),
    (r"\bte\b", "tractive effort"),
    (r"\b[тt]пост\b|σ[тt]пост", "постоянные операции"),
    (r"\bк\.? ?(?=съем)", ""),
    (r"\bf[кk][. ]р\b", "design effort"),
    (r"\bf ?[кk]?[ .]{0,2}тр\b", "fтр"),
    (r"^r$", "radius"),
    (r"\br ?/ ?[sl]\w{0,2}\b", "curve radius / length"),
    (r"\bi ?/ ?[sl]\b", "grade / length"),
    (r"\br\b(?= (крив|egri|curve))|(?<=кривой )r\b", "radius"),
    (r"^[sl] (?=крив|перег|элем|egri)", "length "),
    (r"^n(?= п[/.]? ?п|$)", "№"),
    (r"\bv[ _]?(?=[а-я]{3}|max)", "speed "),
    (r"\b[ls][ _]?(?=(?!кр)[а-я]{3})", "length "),
    (r"\bf[ _]?(?:к[ .]{0,2})?(?=(?:расч|трог|кас|длит))", "effort "),
    (r"\bq[ _]?(?=[а-я]{3})", "mass "),
    (r"\beng (yuqori|katta)\b|\bэнг (ю[қк]ори|катта)\b", "maximum"),
    (r"\beng (kam|kichik|qisqa)\b|\bэнг (кам|кичик)\b", "minimum"),
    (r"\b(период|срок) действия", ""),
    (r"^v$", "speed"),
    (r"^[sl]$", "length"),
    (r"^i$", "grade"),
    (r"^[pq]$", "mass"),
    (r"^f ?[кk]?$", "tractive effort"),
    (r"^(?:q|к) ?[0oо₀]$", "axle load"),
    (
        r"\bпо (масс|вес)\w*( состава| поезда)?|\bby (mass|weight)|\b(massa|og.?irli)\w* bo.?yicha",
        "bymass",
    ),
    (r"\bудельн\w* вес\w*|\bпроцентн\w* (соотношени|содержани)\w*", "share"),
    (r"\bостан\w*\.? ?пункт\w*|\bstopping points?|\bto.?xtash (punkt|joy)\w*", "station"),
    (r"\b(в|за) (том числе|т\.ч\.)", ""),
    (r"\bп[-/]о\b|\bпоп\b(?![.у])", "приемо отправочных"),
    (
        r"\b(qabul|[қк]абул)( qilish| [қк]илиш)?(-| va | ва | )(jonat|ж[ўу]нат)\w*",
        "приемо отправочных",
    ),
    (r"\bбез остановок\b|\bto.?xtovsiz(?= yurish)|\bnon-?stop(?= run)", "pure"),
    (r"\bпо (числу|количеству)( вагонов)?|\bby (number|count)|\bsoni(dagi| bo.?yicha)", ""),
    (r"\b(в )?(рабочем|экипированном|служебном) состоянии|\bin working order", ""),
    (r"\bприемоотправочн", "приемо отправочн"),
    (
        r"\b(yuk )?ko.?tar\w* (qobiliyat|quvvat)\w*|\b(юк )?к[ўу]тар\w* [қк]обилият\w*",
        "грузоподъемность",
    ),
    (
        r"\bo.?qq?a (tushadigan|tushuvchi) (yuk|og.?irlik)\w*|\b[ўу][қк]+а тушадиган юк\w*",
        "axle load",
    ),
    (r"^ε\w{0,4}$", "displacement"),
    (r"\b[sl] ?кр\b", "length curve"),
    (r"\bне[ -]?(?=ч[е.]|ч\b)", "не"),
    (r"\bнечет-?(?=н)", "нечет"),
    (r"^(?:t ?)?ч\.?$", "чет"),
    (r"^(?:t ?)?н\.?$", "нечет"),
    (r"\bч\.? ?/ ?н\b", "чет/нечет"),
    (r"\bн\.? ?/ ?ч\b", "нечет/чет"),
    (r"(?<=[а-я])- (?=[а-я])", ""),  # a word broken over two lines
    (r"\bкол-?во\b|\bк-во\b|\b(number|no\.?) of\b", "count"),
    (r"^% ", "share "),
    (r"\bвр-мя\b", "время"),
    (r"\bст-ция\b|\bразд\w*\.? ?пункт\w*|\bajratish punkt\w*|\bажратиш пункт\w*", "station"),
    (r"\bж[/.] ?д\b|\brailway\b|\bжелезнодорожн\w*|\btemir yol\b|\bтемир йўл\b", ""),
    (r"\bhigh[ -]speed|\byuqori tezlik\w*|\bюқори тезлик\w*", "highspeed"),
    (r"\bshahar atrof|\bша[ҳх]ар атроф", "shaharatrof"),
    (r"\blight (engine|loco)\w*", "lightengine"),
    (r"\btortish yol\w*", "tortishyoli"),
    (r"\bнарастающим итогом\b", "cumulative"),
    (r"\bбез (учета )?(времени )?(на )?разгон\w* и замедлен\w*", "pure"),
    (r"\bс (учетом )?(времени )?(на )?(разгон|замедлен|стоянк)\w*", "withadditions"),
    (r"\b(with|including) (starts?|stops?|accel\w*)\b", "withadditions"),
    (r"\bwithout (starts?|accel\w*) (and|or) (stops?|decel\w*)", "pure"),
)
"""Applied to folded text before it is cut into words."""

ENDINGS = (
    "а я ы и е у ю о й ь ой ей ий ый ая яя ое ее ые ие ых их ом ем ов ев ам ах ого его ому ами"
    " ия ии ию s es ed ing i si lar lari ning dagi da ga ni"
)

_START = (
    "from; начало; начала; начальный; start; beginning; boshi; boshlanishi; post from; post начало"
)
_END = "to; конец; конца; конечный; end; oxiri; tugashi; post to; post конец; post конца"

PHRASES = {
    "sections.section": "section; station section; between stations; stansiyalar orasi",
    "sections.from_station": (
        "station departure; start station; начальный пункт; начало section; boshlang'ich station;"
        " station начала; station начальная; station from; station boshi"
    ),
    "sections.to_station": (
        "station arrival; station назначения; end station; destination; конечный пункт;"
        " конец section; oxirgi station; station конца; station to; station oxiri"
    ),
    "sections.km_post": (
        "post; km; kilometre; kilometer; километр; km post; axle; axle station; length from;"
        " length from начала; length from start; length post; положение axle; boshidan length;"
        " положение; местоположение; расположение; joylashuvi; joylashgan; location; position"
    ),
    "sections.start_km": _START,
    "sections.end_km": _END,
    "profile_elements.start_km": _START,
    "profile_elements.end_km": _END,
    "profile_elements.km_post": "post; km; километр",
    "profile_elements.level_m": "отметка; высота; level; height; altitude; balandlik; belgi",
    "profile_elements.fall": "спуск; fall; downgrade; tushish",
    "profile_elements.grade": "rise; ascent; upgrade; ko'tarilish",
    "profile_elements.length_m": "length элемента; Sэл; Lэл",
    "profile_elements.curve_length_m": "Sкр; Lкр",
    "profile_elements.curve_radius_m": "Rкр",
    "profile_elements.speed_limit_kmh": "speed; ограничение speed; Vдоп; Vогр; ruxsat speed",
    "profile_elements.curve_angle_deg": "угол; град; градусы; центральный угол; burilish burchagi",
    "wagons.gross_t": "mass брутто; брутто; gross; brutto; mass brutto; qбр; mass; mass wagon",
    "wagons.count": "count; count wagon",
    "wagons.tare_t": "тара; mass тары; собственная mass; qт; o'z mass; tara; tarasi",
    "wagon_types.tare_t": "тара; mass тары; собственная mass; qт; o'z mass; tara; tarasi",
    "wagon_types.name": "type wagon; wagon; модель; model; модель wagon",
    "wagon_types.axles": "axle",
    "wagons.capacity_use": "factor использования грузоподъемности",
    "wagons.running_gear": "type подшипников; подшипники",
    "wagon_types.running_gear": "type подшипников; подшипники",
    "efforts.effort_kn": "Fк; effort тяги; касательная effort тяги; tortish effort",
    "flows.odd_trains": "odd",
    "forecast.year": "годы; лет; yillar; years; design год; horizon",
    "forecast.demand_mt": (
        "total; базовый; base; tashish hajmi; перевозки; грузонапряженность; tonnage; yuk"
        " hajmi; freight demand; объем перевозок; грузовой поток; yuk tashish; yuk oqimi;"
        " traffic volume"
    ),
    "forecast.high_demand_mt": "оптимистичный; оптимистический; максимальный; high; optimistic",
    "forecast.even_mt": "even",
    "forecast.odd_mt": "odd",
    "facilities.name": "park; устройства; элемент; qurilma; element; station qurilmasi",
    "facilities.time_per_train_min": (
        "time; time занятия train; time обработки; band time; горочный технологический"
        " interval; hump interval; interval"
    ),
    "facilities.wagons_per_train": "wagon; wagon train",
    "facilities.breaks_min": (
        "перерывы; time перерывов; tanaffuslar; doimiy amallar; doimiy operatsiyalar;"
        " постоянные операции; technological breaks; постоянные операции time"
    ),
    "processing_log.start": "начало; начала; start; boshlanishi; boshi",
    "processing_log.end": "конец; конца; окончание; end; finish; tugashi; oxiri",
    "stations.simultaneous_reception": "одновременный прием; bir time qabul",
    "timetable.dwell_min": "dwell",
    "train_log.date": "date",
    "train_log.arrival_date": "date arrival",
    "train_log.departure_date": "date departure",
    "operations.normative_min": "time; норма time; норма; me'yor",
    "operations.actual_min": "факт; фактическое time; фактически; amalda",
    "operations.name": "операция; технологическая операция; amal; operatsiya",
    "profile_elements.start_level_m": "отметка начала; начальная отметка; start level; boshi belgi",
    "profile_elements.end_level_m": "отметка конца; конечная отметка; end level; oxiri belgi",
    "sections.either_min": "run; time",
    "sections.accel_min": "start",
    "sections.decel_min": "stop",
    "sections.tracks": "приемо отправочных track; receiving departure track",
    "sections.useful_length_m": "length track",
    "sections.category": "type train",
    "sections.main_tracks": "путность; track section; count track section",
    "sections.block": (
        "signalling; система интервального регулирования; aloqa vositalari; type связи; способ"
        " связи; средства сигнализации связи"
    ),
    "stations.name": "разъезд; razyezd; рп",
    "stations.tracks": (
        "приемо отправочных track; receiving departure track; qabul jo'natish track; loops;"
        " count loops; приемо отправочные track"
    ),
    "stations.useful_length_m": "length track; length",
    "station_tracks.useful_length_m": "length",
    "flows.category": "type train; train; type run; type сообщения",
    "flows.displacement": (
        "removal; removal factor; chiqarish factor; factor; factor съема; siqib chiqarish"
        " factor; factor эквивалентности; equivalence factor"
    ),
    "flows.pairs": "pairs; count run; juft; count train; count",
    "train_log.track": "track приема; track qabul",
    "train_log.train_type": "type; category",
    "processing_log.time_per_train_min": "time; цикл; interval",
    "wagons.name": "wagon; type; type подвижного train",
    "wagons.share_percent": "share; share bymass; содержание; соотношение",
    "wagons.axles": "axle",
    "wagons.axle_load_t": "load axle; load",
    "locomotives.name": "type; type locomotive",
    "locomotives.traction": "type тяги; type tortish",
    "locomotives.mass_t": "design mass; Pл; mл; сцепной mass; mass locomotive; ishchi mass",
    "locomotives.power_kw": "power тяговых двигателей; power длительного режима; power дизеля",
    "locomotives.length_m": "Lл; Lлок",
    "locomotives.design_speed_kmh": (
        "Vр; Vрасч; speed длительного режима; continuous speed; design speed grade; speed"
        " продолжительного"
    ),
    "locomotives.design_effort_kn": (
        "Fкр; Fр; design effort; effort тяги длительного режима; длительная effort тяги;"
        " continuous effort; effort design speed; effort тяги; tortish effort; effort тяги"
        " продолжительного"
    ),
    "locomotives.starting_effort_kn": (
        "Fтр; effort трогания; effort тяги трогания; qo'zg'alish effort; qo'zg'alishdagi"
        " effort; starting effort; maximum effort; пусковая effort; maximum effort тяги;"
        " пусковая effort тяги; starting effort тяги; starting tortish effort; maximum tortish"
        " effort; effort starting; effort тяги starting места"
    ),
    "locomotives.top_speed_kmh": (
        "Vк; Vкон; Vконстр; Vmax; максимальная speed; maximum speed; konstruktiv speed;"
        " konstruksion speed; maksimal speed; max speed; макс speed; констр speed; speed констр;"
        " конструктивная speed; konstruksiyaviy speed; konstruktsion speed"
    ),
    "settings.setting": "параметр; показатель; parameter; indicator; ko'rsatkich; настройка",
    "settings.value": "значение; величина; qiymat; miqdori; принято; принятое значение; qiymati",
    "settings.unit": "unit; ед изм; единица измерения; размерность; o'lchov birligi; birlik",
    "setting names.window_min": (
        "window; технологический перерыв; texnologik tanaffus; maintenance window; time"
        " обслуживание инфраструктуры"
    ),
    "setting names.accel_min": "start",
    "setting names.decel_min": "stop",
    "setting names.reliability": (
        "reliability; надежность; надежность работы технических средств; ishonchlilik factor"
    ),
    "setting names.mass_even_t": "mass even",
    "setting names.mass_odd_t": "mass odd",
    "setting names.unevenness": (
        "unevenness; неравномерность; notekislik; unevenness factor; seasonal factor; irregularity"
    ),
    "setting names.packet_share": "пакетность; paketlilik",
    "setting names.grade_even": (
        "design grade even; руководящий grade even; rahbar grade even; boshqaruvchi grade even;"
        " yetakchi grade even"
    ),
    "setting names.grade_odd": (
        "design grade odd; руководящий grade odd; rahbar grade odd; boshqaruvchi grade odd;"
        " yetakchi grade odd"
    ),
    "setting names.headway_min": (
        "межпоездной interval; interval пакете; interval train пакете; interval попутными"
        " train; poyezdlararo interval"
    ),
    "setting names.useful_length_m": (
        "useful length track; length приемо отправочных track; useful length приемо"
        " отправочных; length loop; length station track; useful length qabul departure track;"
        " length track; length станционных track"
    ),
    "setting names.net_ratio": (
        "нетто брутто; отношение mass нетто mass брутто; netto brutto; net gross ratio; mass"
        " нетто брутто; netto brutto nisbati"
    ),
    "setting names.main_tracks": (
        "путность; type line; count track line; main track; count track section; характеристика"
        " line"
    ),
    "setting names.traction": "type тяги",
    "setting names.locomotive": ("locomotive; type locomotive; train locomotive"),
    "setting names.block": (
        "средства сигнализации связи; type блокировки; aloqa vositasi; signalling; устройства"
        " сцб; система интервального регулирования; type блокировка; blokirovka type; способ"
        " связи; вид связи; сигнализация; aloqa; aloqa usuli; signallashtirish aloqa"
    ),
    "setting names.demand_mt": "грузопоток; годовой грузопоток; yuk oqimi",
    "train_log.arrival": "time прием; time qabul; занят; начало занятия; in; band boshlanishi",
    "wagons.load_t": (
        "mass груза; mass freight; загрузка; mass нетто; payload; статическая load; netto;"
        " груз; нетто; yuk; cargo"
    ),
    "station_tracks.study": "station",
    "timetable.from_station": (
        "from; station departure; departure station; начальная station; start station"
    ),
    "timetable.to_station": (
        "to; station назначения; station arrival; destination; конечная station; oxirgi station"
    ),
    "stations.non_stop": "to'xtovsiz kesishish; to'xtamasdan kesishish",
    "wagon_types.capacity_t": "payload; capacity; грузоподъемность",
    "wagons.capacity_t": "capacity; грузоподъемность",
    "train_log.departure": (
        "освобожден; конец занятия; окончание занятия; освобождение; out; bo'shadi"
    ),
    "train_log.dwell_min": "time нахождения; time занятия; time занятия track",
    "facilities.tracks": "count; count единиц; units",
    "setting names.crossing_interval_min": "uchrashish interval; kesishuv interval",
    "setting names.arrival_interval_min": (
        "bir time kelmaslik interval; har xil time arrival interval; simultaneous arrival interval"
    ),
    "wagons.length_m": "Lв; Lваг",
    "wagon_types.length_m": "Lв; Lваг",
    "profile_elements.end_station": "station",
}
"""More headings for a table's column or for a setting, parted by semicolons."""

HARMLESS = (
    "numerator denominator значение величина принятое принятая заданное заданная данные исходные"
    " одного одной одним один каждого каждой данного соответствующая установленная установленное"
    " составляет равна value given each one qiymati berilgan belgilangan"
    " qilingan bir bitta har"
)
"""Words that add nothing to a heading in any table."""

CONTEXT = {
    "sections": (
        "section line station train freight direction run pure graph график grafik между"
        " границы type значение величина принятое нормативное норма перегонное эксплуатационная"
        " поездам me'yoriy o'rtasidagi orasidagi between приемо отправочные соседними next"
        " previous следующей предыдущей keyingi oldingi"
    ),
    "stations": (
        "station track приемо отправочных receiving departure qabul наименьшая раздельных"
        " пунктов вместимость станционных имеющихся приемо отправочные"
    ),
    "flows": (
        "train day run count direction среднесуточное average o'rtacha заданные размеры"
        " обращения суточные size volume kunlik bir"
    ),
    "train_log": (
        "train station from to track received фактическое actual date местное московское поезда"
        " haqiqiy amaldagi"
    ),
    "processing_log": (
        "train роспуск роспуска расформирования tarqatish humping sarflangan затраченное"
        " затраты фактическое actual"
    ),
    "timetable": (
        "train station from to date местное московское расписанию графику scheduled local mahalliy"
    ),
    "wagons": (
        "wagon train count from average средняя o'rtacha осям автосцепок axle рельсы одного"
        " mass значение группы каждого учетная состава груженого loaded bitta yuklangan"
    ),
    "wagon_types": "wagon осям автосцепок сцепления",
    "locomotives": (
        "locomotive служебная сцепная осям автосцепок тяги касательная места joyidan service"
        " tractive over couplers режима xizmat значение полная общая учетная режиме"
        " экипированного overall umumiy to'liq rejim"
    ),
    "efforts": "locomotive run значение касательная tractive режим",
    "forecast": (
        "freight direction line год year yil нетто net грузопоток прогноз вариант traffic объем"
        " объемы перспективный ожидаемый годовой потребный планируемый expected annual yillik"
        " kutilayotgan prognoz"
    ),
    "facilities": (
        "station train day одним одного одной bir каждым занятия sarflanadigan роспуска"
        " технологический среднее average o'rtacha операций "
        " band bo'lish обработки затраты"
    ),
    "speed_by_mass": "train direction section участковая technical техническая average средняя",
    "profile_elements": (
        "element элемент line границы track головки рельса проектная profil план plan reja"
        " действительный фактический значение величина профиля продольного продольный bo'ylama"
        " qiymati предыдущей точки"
    ),
    "setting names": (
        "между train freight line direction graph график grafik station станционный addition"
        " норма factor брутто продолжительность технологическое gross allowance texnologik"
        " technological внутригодичной сезонной перевозок установленная унифицированная"
        " графиковая current run vositalari design minimum средняя average добавка me'yori"
        " отношение соотношение учитывающий system стандарт section меъёри меъёр"
    ),
    "station_tracks": "приемо отправочные станционного",
}
"""Words that add nothing to a heading in this table, besides those of its title."""

CHOICE_WORDS = {
    "passenger": r"скор(?:ый|ые|ых)|почтов\w+|дальн\w+(?: следования)?|tezkor|express",
    "semi-automatic": r"yaa?b|яа?б|pab|sab|рпб|полуавтомат\w*|yarim ?avto\w*",
    "automatic": r"ab|абтц|ало|автоматическая",
    "suburban": r"электропоезд\w*|электрич[ке]\w{1,2}|elektropoyezd\w*|commuter",
    "high-speed": r"афроси[аеё]б|afrosiyob|tezyurar",
    "freight": r"сквозн\w+|участков\w+|транзитн\w+|вывозн\w+|передаточн\w+|goods",
    "fast freight": r"ускоренн\w+ грузов\w+|контейнерн\w+|tezlashtirilgan(?: yuk)?",
    "pick-up": r"сборн\w+ грузов\w+|terma",
    "electric": r"электрическ\w+|электротяга|(?:переменн|постоянн)\w+ ток\w*|elektr",
    "diesel": r"тепловозн\w+|дизельн\w+|автономн\w+|dizel",
}
"""More words for an option of a choice, by the option's stored word."""

VALUE_WORDS: dict[str, dict[str, str]] = {
    "main_tracks": {
        r"однопутн\w*( \w+)?|один|bir yo'lli( \w+)?|бир йўлли|single([ -]track)?": "1",
        r"дву[хк]путн\w*( \w+)?|два|ikki yo'lli( \w+)?|икки йўлли|double([ -]track)?": "2",
    },
    "curve_radius_m": {r"прям\w*|пр\.?|нет|straight|tangent|to'g'ri( \w+)?|тўғри|∞": ""},
    "curve_length_m": {r"прям\w*|нет|straight": ""},
    "yes or no": {
        r"разреш\w+|допуска\w+|возмож\w+|имеется|оборудован\w*|allowed|permitted"
        r"|ruxsat( \w+gan)?|mumkin|mavjud": "yes",
        r"запрещ\w+|не ?(разреш|допуска|возмож|имеет|оборудован)\w*|отсутств\w+|forbidden"
        r"|not allowed|prohibited|taqiq\w*|ruxsat \w+magan|mumkin emas": "no",
    },
}
"""Words that stand for a value, by the field's name."""

DIESEL_SERIES = r"(?<![a-z])(?:uz-?)?\d?(?:(?:te|tg|chme)[pm]?(?:[ -]?\d|\b)|d?m ?62)"
ELECTRIC_SERIES = r"(?<![a-z])(?:vl|chs|es|ep|e|kz|elr?|uz-?y)[ -]?(?:\d|\b)|zbekiston"
"""How the names of locomotives begin, in Latin letters."""
ADHESION = r"сцеплен|fсц|ilashish|adhesion"
EFFORT_MODES = rf"\b(?:пп|нп|пв|[ос]п?[пвш] ?-?\d|ов)\b|позици|pozitsiya|notch|{ADHESION}"
"""What tells the curves of one locomotive's effort apart."""
DIESEL_WORDS = r"тепловоз|дизел|топлив|teplovoz|di[ez]+s?el|fuel|yoqilg"
ELECTRIC_WORDS = r"электровоз|электротяг|род тока|elektrovoz|electric loco"
