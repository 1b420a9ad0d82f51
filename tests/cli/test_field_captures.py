import pathlib
import unittest

from support import decoded, tshark

CAPTURES = pathlib.Path(__file__).resolve().parents[3] / "shared/field-data/captures"
COUNTS = {"hart-ip.pcap": 48, "hart-ip_all_messageIDs.pcapng": 12,
          "hart-ip_all_types_and_commands_sent.pcapng": 150, "hart-ip_publish_and_keepAlive.pcapng": 2590}

# Wireshark gives numbers where hartctl gives names.
CODES = {
    "request": 0, "response": 1, "publish": 2, "initiate": 0, "close": 1, "keep_alive": 2, "token_passing_pdu": 3, "success": 0,
    "none": 251, "degC": 32, "mA": 39, "kg": 61, "kg/h": 75, "not_classified": 0, "temperature": 64, "special": 6,
    "wireless_gateway": 132, "ip_process_device": 65, "protocol_bridge": 4, "ieee_802_15_4": 8,
    "malfunction": 0x80, "configuration_changed": 0x40, "cold_start": 0x20, "more_status_available": 0x10,
    "maintenance_required": 1, "variable_alert": 2, "out_of_specification": 0x10,
}
FIELDS = {
    "expanded_device_type": "device_type", "req_min_preambles": "request_preambles", "hart_univ_rev": "hart_revision",
    "device_rev": "device_revision", "software_rev": "software_revision", "rsp_min_preambles": "reply_preambles",
    "device_variables": "last_variable_code", "configure_change": "change_counter", "ext_device_status": "extended_status",
    "manufacturer_Id": "manufacturer", "private_label": "distributor", "device_profile": "profile",
    "pv_loop_current": "loop_current", "pv_percent_range": "percent_of_range", "device_op_mode": "operating_mode",
    "standardized_status_0": "status_0", "standardized_status_1": "status_1", "standardized_status_2": "status_2",
    "standardized_status_3": "status_3", "analog_channel_saturated": "saturated_channels", "poll_address": "address",
    "loop_current_mode": "loop_current_enabled", "final_assembly_number": "assembly_number",
    "device_var": "code", "units": "unit", "device_var_value": "value", "device_var_classify": "classification",
    "device_var_classification": "classification", "flags": "flags", "device_id": "device_id",
}


def number(ours):
    if isinstance(ours, list):
        return sum(map(number, ours))
    return CODES[ours] if isinstance(ours, str) else ours


def counterpart(name, fields):
    """What hartctl says of one of Wireshark's fields of a command."""
    if name.startswith("slot0_data_timestamp"):
        hours, minutes, seconds = map(float, fields["time_stamp"].split(":"))
        return round((hours * 3600 + minutes * 60 + seconds) * 32000)
    if name.startswith("slot"):
        slot = fields["slots"][int(name[4])]
        if name.endswith("_status"):
            status = slot["status"]
            return (["bad", "poor", "fixed", "good"].index(status["quality"]) << 6 | ["none", "low", "high", "constant"].index(status["limit"]) << 4
                    | status["more_status"] << 3 | status["family_bits"])
        return number(slot[FIELDS[name[6:]]])
    if name[1:] in ("v", "v_units"):
        return number(fields.get(name[:2], fields)["unit" if name.endswith("units") else "value"])
    if name == "hardrev_and_physical_signal":
        return fields["hardware_revision"] << 3 | number(fields["signalling"])
    if name == "device_sp_status":
        return int(fields["device_specific"], 16)
    if name in ("tag", "descriptor", "message"):
        return fields.get(name, fields.get("long_tag"))
    return number(fields[FIELDS[name]])


@unittest.skipUnless(CAPTURES.exists(), "the shared captures are absent")
class FieldCaptures(unittest.TestCase):
    def assertSame(self, ours, theirs, where):
        if isinstance(ours, str):
            self.assertEqual(ours, theirs.rstrip(), where)
        elif ours is None:
            self.assertEqual(theirs, "nan", where)
        elif ":" in theirs or theirs.startswith("0x"):
            self.assertEqual(ours, int(theirs.replace(":", ""), 16), where)
        else:
            self.assertAlmostEqual(ours, float(theirs), delta=abs(ours) * 5e-6 if isinstance(ours, float) else 0, msg=where)

    def compare_frame(self, ours, theirs):
        frame = bytes.fromhex(ours["frame"])
        pairs = [(frame[0], "delimiter"), (frame[-1], "checksum"), (frame[6 if frame[0] & 0x80 else 2], "command")]
        if ours["type"] != "request" and "problem" not in ours:
            pairs += [(ours["response_code"], "response_code")]
            pairs += [(number(ours["device_status"]), "device_status")] * (ours["device_status"] is not None)
        # Wireshark reads a request as if it were the reply, which is wrong for commands 21 and 48.
        misread = ours["type"] == "request" and ours["command"] in (21, 48)
        for key in theirs if "fields" in ours and not misread else []:
            name = key.removeprefix("pt.rsp.")
            if name in ("day", "month", "year"):
                self.assertIsNone(ours["fields"]["date"], "each recorded date is impossible")
            elif name != key and name != "expansion_code":
                pairs.append((counterpart(name, ours["fields"]), key[3:]))
        if "pt.rsp.command_number" in theirs:
            pairs.append((ours["command"], "rsp.command_number"))
        for mine, key in pairs:
            self.assertSame(mine, theirs["pt." + key], (ours["packet"], key))
        return len(pairs)

    def test_every_message_is_found_and_agrees_with_wireshark(self):
        compared = 0
        for name, count in COUNTS.items():
            messages, _ = decoded(CAPTURES / name)
            self.assertEqual(len(messages), count, name)
            by_packet = {each["packet"]: each for each in messages}
            for packet, theirs in tshark(CAPTURES / name).items():
                ours = by_packet[packet]
                for mine, key in ("version", "version"), ("message_type", "message_type"), ("message", "message_id"), ("status", "status"), ("sequence", "transaction_id"):
                    self.assertSame(number(ours[mine]), theirs[key], (name, packet, key))
                if ours["message"] == "initiate":
                    self.assertSame(ours["fields"]["inactivity"] * 1000, theirs["session_init.inactivity_close_timer"], packet)
                    self.assertSame(int(ours["fields"]["primary"]), theirs["session_init.master_type"], packet)
                if "frame" in ours:
                    compared += self.compare_frame(ours, theirs)
        self.assertGreater(compared, 1000)
