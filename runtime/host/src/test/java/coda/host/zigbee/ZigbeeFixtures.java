package coda.host.zigbee;

import coda.context.Source;

/** Small descriptions of devices, in JSON with single quotes. */
final class ZigbeeFixtures {
  static final String STATE =
      "{'type':'binary','name':'state','property':'state','access':7,'value_on':'ON','value_off':'OFF'}";
  static final String LAMP =
      "{'type':'light','features':["
          + STATE
          + ",{'type':'numeric','name':'brightness','property':'brightness','access':7,'value_min':0,'value_max':254}]}";
  static final String PLUG = "{'type':'switch','features':[" + STATE + "]}";
  static final String CONTACT =
      "{'type':'binary','name':'contact','property':'contact','access':1,'value_on':false,'value_off':true}";
  static final String REMOTE =
      "{'type':'enum','name':'action','property':'action','access':1,'category':'diagnostic','values':['up','down']},"
          + "{'type':'numeric','name':'battery','property':'battery','access':1,'category':'diagnostic','unit':'%'}";

  private ZigbeeFixtures() {}

  static String relay(String endpoint) {
    return "{'type':'switch','endpoint':'%s','features':[%s]}"
        .formatted(endpoint, STATE.replace("'property':'state", "'property':'state_" + endpoint));
  }

  static String device(int address, String name, String exposes) {
    return "{'ieee_address':'0x%d','friendly_name':'%s','definition':{'exposes':[%s]}}"
        .formatted(address, name, exposes);
  }

  static String list(String... devices) {
    return "[" + String.join(",", devices) + "]";
  }

  static Source json(String text) {
    return new Source("test.json", text.replace('\'', '"'));
  }
}
