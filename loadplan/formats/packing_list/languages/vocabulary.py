"""The words of packing lists in English, French, German and Spanish, without case or accents.

Words are separated by spaces; an underscore joins the words of a phrase.
"""

from loadplan.model.units import LengthUnit, WeightUnit


def _by_word(**words: str) -> dict[str, str]:
    return {word: meaning for meaning, listed in words.items() for word in listed.split()}


LENGTH_UNITS = {
    word: LengthUnit(unit)
    for word, unit in _by_word(
        mm="mm mms millimeter millimeters millimetre millimetres milimetro milimetros 毫米",
        cm="cm cms centimeter centimeters centimetre centimetres centimetro centimetros "
        "zentimeter 厘米",
        dm="dm decimeter decimetre decimetres dezimeter decimetros",
        m="m mtr mtrs mts meter meters metre metres metro metros",
        ft="ft foot feet pied pieds fuss pie pies",
        **{"in": "in ins inch inches pouce pouces zoll pulg pulgada pulgadas"},
    ).items()
}
WEIGHT_UNITS = {
    word: WeightUnit(unit)
    for word, unit in _by_word(
        g="g gr grs gram grams gramm gramme grammes gramo gramos",
        kg="kg kgs kgm kilo kilos kilogram kilograms kilogramm kilogramme kilogrammes kilogramo "
        "kilogramos 公斤 千克",
        t="t tonne tonnes tonnen tonelada toneladas",
        lb="lb lbs pound pounds libra libras",
        oz="oz ounce ounces onza onzas",
    ).items()
}

HEADER_WORDS = _by_word(
    length="length lengths len lgth lng long longueur lange laenge lang largo longitud 长",
    width="width widths wid wdth wide breadth largeur larg breite breit ancho anchura 宽",
    height="height heights hgt ht hght high tall hauteur haut hohe hoehe hoch alto altura alt 高",
    depth="depth deep profondeur prof tiefe profundidad fondo",
    dimensions="dimension dimensions dim dims dimensiones size sizes meas measure measures "
    "measurement measurements taille mesures cotes format abmessung abmessungen abm mass masse "
    "maasse grosse groesse medida medidas tamano 尺寸",
    weight="weight weights wt wgt wght poids pds gewicht gew peso pesos masa 重量",
    gross="gross brut brutto bruto gw g_w g_wt g_weight gr_wt gr_weight gwt pb 毛重",
    net="net nett netto neto nw n_w n_wt n_weight nwt 净重",
    total="total totals totale totales totaux tot ttl gesamt ges summe sum subtotal "
    "zwischensumme insgesamt suma somme extended 总 合计 总计",
    line="line ligne zeile linea row",
    per="per par pro je por each ea chaque cada unitaire unitario unit einzel single",
    carton="carton ctn box case package pkg parcel crate colis caisse karton kiste kollo collo "
    "packstuck packstueck paket caja bulto paquete",
    cartons="cartons ctns boxes cases packages pkgs parcels crates caisses kartons kisten kolli "
    "colli packstucke packstuecke pakete cajas bultos cartones paquetes 箱数",
    pallet="pallet plt skid palette palet tarima",
    pallets="pallets plts skids palettes paletten palets pales tarimas",
    pieces="pcs pc piece pieces pce pces units unite unites stuck stueck stk stck pieza piezas "
    "pzas pzs unidad unidades uds set sets pairs prs",
    case_pack="case_pack pack_size pack_qty master_pack master_qty outer_pack carton_pack "
    "ctn_pack pcb colisage vpe 装箱数 装箱量",
    quantity="quantity quantities qty q_ty qnty quant count quantite qte qt nb nbr nbre menge "
    "anzahl anz stuckzahl stueckzahl cantidad cant ctd no_of number_of how_many 数量",
    box_number="c_/_no c_/_nos c_no carton_range ctn_range box_range case_range 箱号",
    amount="amount",
    number="no nos nr num number numbers nummer numero n",
    name="nombre",
    id="id sku ref reference referenz referencia code codigo cod identifier identifiant kennung "
    "clave part_no part_number p_n pn 货号",
    item="item items article articulo artikel art product produit produkt producto model modele "
    "modell modelo style part material",
    description="description desc descr descripcion designation libelle bezeichnung beschreibung "
    "benennung name nom label goods commodity cargo marchandise marchandises ware mercancia "
    "denominacion contents contenu inhalt contenido 品名",
    outer="outer outside external master export shipping packed packing packaging exterieur "
    "exterieure exterieures emballage aussen verpackung exterior embalaje 外箱",
    inner="inner inside internal interieur interieure innen interior unpacked assembled 内盒",
    volume="volume volumen vol cbm m3 cuft cft ft3 cu cubic cube cubage dm3 cm3",
    rotation="rotation rotations rotate rotatable orientation orientations drehung drehbar "
    "ausrichtung orientierung rotacion orientacion girable rotable pivotable",
    upright="upright side_up way_up debout vertical aufrecht stehend oben lado_arriba "
    "hacia_arriba haut_bas en_haut vers_le_haut",
    tiltable="tilt tiltable tip tippable kippbar kippen basculable inclinable volcable volcar",
    stackable="stackable stack stacking stackability gerbable gerber gerbage empilable empiler "
    "stapelbar stapeln stapelbarkeit stapelfahig apilable apilar remontable",
    unstackable="unstackable nonstackable ingerbable",
    negation="not non nicht pas",
    load_on_top="load_on_top weight_on_top top_load topload max_load maximum_load load_bearing "
    "stack_load stacking_load stack_weight stacking_weight charge_max charge_maximale "
    "charge_dessus charge_sur_le_dessus charge_de_gerbage auflast stapellast traglast "
    "belastbarkeit belastung carga_max carga_maxima carga_encima carga_superior peso_encima",
    floor="floor ground bottom_only sol boden suelo piso",
    stop="stop drop unloading_order delivery_order unload_order delivery_sequence arret etape "
    "ordre_de_livraison ordre_de_dechargement halt stopp abladestelle entladestelle "
    "entladereihenfolge parada orden_de_entrega orden_de_descarga",
    remark="remark remarks note notes comment comments handling instructions remarque remarques "
    "observations commentaire bemerkung bemerkungen hinweis observaciones notas",
    limit="max maximum layers tiers limit",
    order="order ordered po commande bestell auftrag pedido invoice facture rechnung factura",
    shipped="shipped ship delivered dispatched livree livrees expediee expediees liefer geliefert "
    "gelieferte enviada enviadas entregada entregadas",
    other="price prix preis precio value valeur wert valor cost usd eur rmb cny gbp hs hts tariff "
    "customs douane arancelario date datum fecha tare tara "
    "volumetric volumetrique chargeable taxable dimensional dim_weight dim_wt empty leer "
    "vide vacio vacia "
    "container conteneur contenedor country color colour lot batch zip postal type typ tipo uom",
    filler="of de du des the en x by and only seulement nur solo au this",
)

COUNT_UNIT_HEADERS = {
    *("unit", "units", "uom", "um", "unitofmeasure", "qtyunit", "unite", "unidad"),
    *("me", "einheit", "mengeneinheit", "单位"),
}
"""Whole headers, without their spaces, of a column that says what a quantity counts."""

RANGE_ENDS = _by_word(
    first="from start starting first begin beginning de du debut premier von vom ab anfang erster "
    "desde del inicio inicial primera",
    last="to thru through end ending last a au fin dernier jusqu bis ende letzter hasta al final "
    "ultima",
)
"""Over two columns of box numbers. Too common in other headers to mean anything there."""

FOOTER_WORDS = _by_word(
    summary="summary recap recapitulation recapitulatif resume resumen zusammenfassung ubersicht "
    "uebersicht palettenubersicht containerubersicht",
    details="details detail detalle detalles info information data daten angaben",
    pallet="europallet europallets europalette europaletten einwegpalette europalet epal",
    container="container containers cntr conteneur contenedor hc hq gp dv dc fcl",
    aside="euro eur europe wooden wood standard loaded on in auf sur bois madera ft high cube dry "
    "type seal tare empty",
)
"""Of the titles and rows below a total that tell what the cargo travels on, or sum it up."""

SIDE_LETTERS = _by_word(length="l", width="w b a", height="h", depth="d t p")

YES_OR_NO = {
    word: meaning == "yes"
    for word, meaning in _by_word(
        yes="yes y true 1 x ✓ ✔ √ oui o vrai ja j wahr si s verdadero 是",
        no="no n false 0 non faux nein falsch falso 否",
    ).items()
}
ROTATIONS = _by_word(
    any="any all free libre toutes toute tous beliebig frei alle cualquiera todas",
    upright="upright up this_side_up this_way_up keep_upright vertical debout aufrecht stehend "
    "de_pie",
    fixed="fixed none fixe aucune fest fix keine fija fijo ninguna",
)
