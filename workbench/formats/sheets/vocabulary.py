"""The usual names of sheets, columns and settings in English, German, French and Spanish.

Where two headers of a table mean the same column, the one listed earlier wins. Case, accents,
punctuation and words like "no." or "de" need no entries of their own.
"""

SHEET_NAMES = {
    "Orders": "order,jobs,work orders,production orders,shop orders,manufacturing orders,"
    "order list,order book,Aufträge,Auftrag,Fertigungsaufträge,Auftragsliste,commandes,ordres,OF,"
    "ordres de fabrication,pedidos,órdenes,órdenes de fabricación,órdenes de trabajo",
    "Operations": "operation,ops,steps,tasks,Vorgänge,Arbeitsgänge,Arbeitsvorgänge,Operationen,"
    "étapes,tâches,operaciones,tareas",
    "Routings": "routing,routes,process plans,Arbeitspläne,Arbeitsplan,gammes,gamme,rutas,"
    "hojas de ruta",
    "Machines": "machine,resources,equipment,work centres,work centers,Maschinen,Arbeitsplätze,"
    "Ressourcen,Anlagen,ressources,postes de charge,postes de travail,máquinas,recursos",
    "Shifts": "shift,calendars,calendar,working hours,Schichten,Schichtplan,Kalender,Arbeitszeiten,"
    "horaires,équipes,calendriers,calendrier,turnos,horarios,calendarios,calendario",
    "Downtime": "downtimes,maintenance,holidays,outages,Stillstand,Stillstände,Stillstandszeiten,"
    "Ausfallzeiten,Ausfälle,Wartung,Feiertage,arrêts,temps d'arrêt,indisponibilités,jours fériés,"
    "paradas,paros,mantenimiento,inactividad,festivos",
    "Overtime": "extra shifts,Überstunden,Mehrarbeit,Sonderschichten,heures supplémentaires,"
    "heures sup,horas extra,horas extras,horas extraordinarias",
    "Changeovers": "changeover,changeover times,changeover matrix,setups,setup times,setup matrix,"
    "Rüstzeiten,Rüstmatrix,Rüsten,Umrüstzeiten,Umrüstungen,changements,changements de série,"
    "réglages,temps de changement,cambios,cambios de formato,tiempos de cambio,preparaciones",
    "Tariff": "tariffs,energy prices,electricity prices,Tarif,Tarife,Stromtarif,Strompreise,"
    "tarifs,tarifa,tarifas",
    "Settings": "setting,parameters,options,config,Einstellungen,Parameter,paramètres,"
    "configuration,ajustes,configuración,parámetros",
}

_WORK_CENTRE = (
    "work center,WC,work ctr,machine group,resource group,Arbeitsplatz,ArbPl,ArbPlatz,"
    "Maschinengruppe,Arbeitsplatzgruppe,poste de charge,centre de charge,poste de travail,"
    "centre de travail,groupe de machines,centro de trabajo,puesto de trabajo,grupo de máquinas"
)
_SETUP = (
    "setup time,set-up,est set,est setup,planned setup,setup duration,"
    "Rüstzeit,Rüsten,tr,réglage,temps de réglage,préparation,"
    "temps de préparation,preparación,tiempo de preparación"
)
_RUN_TIME = (
    "run,est prod,est run,planned run,processing,proc time,"
    "processing time,process time,machining time,machine time,Bearbeitungszeit,Laufzeit,"
    "Maschinenzeit,Fertigungszeit,temps d'usinage,temps opératoire,temps de traitement,"
    "temps d'exécution,tiempo de proceso,tiempo de procesamiento,tiempo de ejecución"
)

COLUMN_NAMES = {
    "Order": "work order,production order,shop order,manufacturing order,job,WO,MO,prod order,"
    "Auftrag,Fertigungsauftrag,Produktionsauftrag,FA,ordre de fabrication,OF,ordre,commande,"
    "orden de fabricación,orden de trabajo,orden de producción,orden,OT,pedido,trabajo,"
    "sales order,batch,lot,lote",
    "Step": "operation sequence,operation seq,opr seq,op sequence,step sequence,routing step,"
    "op seq,oper seq,sequence,seq,operation,op,oper,operation/activity,"
    "activity,task,Vorgang,Vrg,Arbeitsgang,AG,AVO,AFO,Arbeitsfolge,Schritt,Arbeitsschritt,étape,"
    "phase,séquence,paso,operación,fase,secuencia,etapa",
    "Machine": "machines,eligible machines,resource,resources,mach,equipment,workstation,station,"
    "Maschine,Maschinen,Ressource,Anlage,poste,máquina,máquinas,recurso,puesto",
    "Work centre": _WORK_CENTRE,
    "Duration": "dur,operation time,total time,planned time,standard time,std time,planned,"
    "estimated,est,standard,time,Dauer,Vorgangsdauer,Gesamtzeit,Planzeit,Sollzeit,Vorgabezeit,"
    "Zeit,durée,temps,temps prévu,temps alloué,duración,tiempo,tiempo previsto",
    "Run time": _RUN_TIME,
    "Setup": _SETUP,
    "Time per piece": "time per unit,time per part,piece time,"
    "unit time,cycle time,run time per piece,run per piece,run time per unit,per piece,Stückzeit,"
    "Zeit pro Stück,Zeit je Stück,Zeit je Einheit,Einzelzeit,te,Taktzeit,Zykluszeit,"
    "temps par pièce,temps unitaire,temps de cycle,tiempo por pieza,tiempo unitario,"
    "tiempo por unidad,tiempo de ciclo",
    "Base quantity": "base qty,Basismenge,quantité de base,cantidad base",
    "Unit": "time unit,UoM,unit of measure,Zeiteinheit,Einheit,ZE,unité,unité de temps,unidad,"
    "unidad de tiempo",
    "Energy": "Energie,Energieverbrauch,energía,consumo",
    "Power": "rated power,Leistung,Nennleistung,puissance,potencia",
    "Idle power": "idle,standby power,standby,Leerlaufleistung,Leerlauf,puissance à vide,"
    "puissance au repos,puissance en veille,potencia en vacío,potencia en reposo,"
    "potencia en espera",
    "Lag": "lag time,wait after,move time,transport time,transfer time,cooling time,wait time,"
    "wait,Liegezeit,Übergangszeit,Transportzeit,Wartezeit,attente,temps d'attente,"
    "temps de transfert,décalage,espera,tiempo de espera,desfase",
    "Pausable": "interruptible,can pause,unterbrechbar,pausierbar,interrompable,interrumpible",
    "Pinned machine": "fixed machine,locked machine,feste Maschine,fixierte Maschine,"
    "machine imposée,machine fixée,machine fixe,máquina fija,máquina fijada",
    "Pinned start": "fixed start,locked start,fester Start,fixierter Start,fester Beginn,"
    "début imposé,début fixé,début fixe,inicio fijo,inicio fijado",
    "Status": "operation status,op status,system status,order status,state,Zustand,Systemstatus,"
    "statut,état,estado",
    "Remaining": "remaining time,time remaining,time left,remaining duration,Restzeit,Restdauer,"
    "Rest,verbleibend,restant,temps restant,durée restante,reste,reste à faire,restante,"
    "tiempo restante",
    "Product": "part,item,article,SKU,Produkt,Artikel,Teil,Sachnummer,produit,référence,pièce,"
    "producto,artículo,pieza,referencia,material",
    "Quantity": "qty,order quantity,order qty,operation quantity,pieces,pcs,lot size,Menge,"
    "Auftragsmenge,Vorgangsmenge,Stückzahl,Stück,Anzahl,Losgröße,quantité,qté,cantidad,cant,"
    "piezas,unidades",
    "Family": "setup family,setup group,product family,part family,Familie,Rüstfamilie,"
    "Rüstgruppe,Teilefamilie,Produktfamilie,famille,familia",
    "Release": "release date,released,earliest start,earliest start date,"
    "available from,not before,ready date,arrival,Freigabe,Freigabedatum,Freigabetermin,"
    "frühester Start,frühester Beginn,verfügbar ab,Eckstarttermin,lancement,date de lancement,"
    "début au plus tôt,disponibilité,date de disponibilité,libération,date de libération,"
    "liberación,fecha de liberación,lanzamiento,fecha de lanzamiento",
    "Due": "due date,due by,deadline,delivery date,promised date,promise date,"
    "required date,req due date,need date,need by,ship date,delivery,basic finish date,"
    "Liefertermin,Fälligkeit,Fälligkeitsdatum,fällig,fällig am,Termin,Lieferdatum,Endtermin,"
    "Eckendtermin,Wunschtermin,échéance,date d'échéance,date de livraison,date limite,date due,"
    "délai,livraison,fecha de entrega,entrega,vencimiento,fecha de vencimiento,fecha límite,plazo",
    "Due time": "delivery time,Lieferuhrzeit,heure de livraison,hora de entrega",
    "Release time": "Freigabezeit,heure de lancement,hora de liberación",
    "Weight": "tardiness weight,importance,Gewichtung,Gewicht,pondération,poids,ponderación,peso",
    "After": "predecessors,predecessor,depends on,waits for,nach,Vorgänger,après,prédécesseurs,"
    "prédécesseur,después,predecesores,predecesor",
    "Calendar": "shift calendar,shift pattern,shift model,Kalender,Schichtmodell,Schichtplan,"
    "calendrier,horaire,calendario,horario,shifts,shift,Schicht,équipe,turno",
    "Set up for": "current family,current setup,gerüstet für,gerüstet auf,Rüstzustand,"
    "réglé pour,réglée pour,preparada para,preparado para",
    "Free from": "available from,busy until,frei ab,verfügbar ab,libre à partir de,libre dès,"
    "disponible à partir de,libre desde,disponible desde",
    "Days": "day,weekdays,weekday,Tage,Tag,Wochentage,Wochentag,jours,jour,días,día",
    "From": "start,begin,start time,start date,from family,from/to,von,Beginn,Anfang,ab,"
    "von/nach,de,du,début,desde,inicio,hora de inicio,heure de début",
    "To": "end,until,end time,end date,finish,to family,bis,Ende,nach,auf,à,au,fin,vers,hasta,"
    "hora de fin,heure de fin",
    "Date": "day,holiday,Datum,Tag,Feiertag,jour,fecha,día",
    "Price": "price per kWh,rate,Preis,Strompreis,Preis pro kWh,prix,prix par kWh,precio,"
    "precio por kWh",
    "Setting": "name,parameter,key,Einstellung,paramètre,réglage,nom,ajuste,parámetro,nombre",
    "Value": "Wert,valeur,valor",
}

# Names that mean a column only in one sheet.
LOCAL_NAMES = {
    ("Orders", "Order"): "id,number,no,Nr,Nummer,numéro",
    ("Routings", "Time per piece"): _RUN_TIME,
    ("Machines", "Machine"): "id,name,nom,nombre",
    ("Machines", "Work centre"): "group,Gruppe,groupe,grupo",
    ("Shifts", "Calendar"): "name,nom,nombre",
    ("Downtime", "Machine"): _WORK_CENTRE + ",work centre",
    ("Overtime", "Machine"): _WORK_CENTRE + ",work centre",
    ("Changeovers", "Machine"): _WORK_CENTRE + ",work centre",
    ("Changeovers", "Duration"): _SETUP + ",changeover,changeover time,Umrüstzeit",
}

# Columns that may hold numbers, but are never a machine of a wide table.
REMARKS = (
    "customer,client,Kunde,cliente,note,notes,comment,comments,remark,remarks,description,"
    "Bemerkung,Kommentar,Beschreibung,Bezeichnung,Notiz,commentaire,remarque,désignation,notas,"
    "comentario,descripción,price,cost,value,Preis,Kosten,Wert,prix,coût,precio,coste,priority,"
    "prio,Priorität,priorité,prioridad,drawing,Zeichnung,id,row,index,line,week,KW,extra"
)

# Words in headers that tell the lines of an order, or the routings of a product, apart.
VARIANTS = (
    "line,position,pos,item,part,component,lot,batch,split,revision,rev,version,variant,routing,"
    "Zeile,Auftragsposition,Teil,Los,Charge,Variante,Arbeitsplan,ligne,indice,gamme,línea,"
    "posición,lote,ruta"
)

# Headers that show a table to be wide, where its cells leave that open.
MACHINE_KINDS = (
    "saw,mill,lathe,drill,grind,press,laser,weld,oven,furnace,paint,cut,turn,assembl,cnc,machine,"
    "Säge,Fräs,Dreh,Bohr,Schleif,Ofen,Montage,Maschine,scie,tour,frais,perc,four,sierra,torno,"
    "fresa,taladr,prensa,horno,máquina"
)

SETTING_NAMES = {
    "Name": "shop,title,Bezeichnung,nom,nombre",
    "Start": "start date,plan start,Beginn,Planbeginn,Startdatum,début,date de début,inicio,"
    "fecha de inicio",
    "Now": "current time,jetzt,maintenant,ahora",
    "Time unit": "unit,Zeiteinheit,unité de temps,unidad de tiempo",
    "Idle policy": "Leerlaufregel,politique de veille,política de reposo",
    "Step order": "Reihenfolge der Vorgänge,ordre des étapes,orden de los pasos",
    "Exact text": "exact",
}
